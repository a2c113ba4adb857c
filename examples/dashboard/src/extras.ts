import { addPlugin, setTags, setUser } from 'firebreak/lazy';
import {
  blankScreen,
  freezes,
  releaseHealth,
  renderInputs,
  requests,
  tabCrashes,
  webVitals,
} from 'firebreak/plugins';

// All of this is optional, and could as well be in the `plugins` of main.tsx.

setUser({ id: 'roaster-7' });
setTags({ plan: 'wholesale' });

addPlugin(renderInputs());
addPlugin(requests());
addPlugin(releaseHealth());
addPlugin(webVitals());
addPlugin(tabCrashes());
addPlugin(freezes());
addPlugin(blankScreen({ root: '#root' }));
