import { join } from 'node:path';
import { withFirebreak } from 'firebreak/next';

export default withFirebreak({
  // Only for this example, which links to the package two folders up.
  turbopack: { root: join(process.cwd(), '../..') },
});
