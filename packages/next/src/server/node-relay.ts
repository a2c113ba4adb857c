import {
  createAppRelay,
  destinationsOf,
  type AppRelay,
  type HandlersOptions,
} from '@firebreak/fullstack';
import { toNodeListener } from '@firebreak/server';
import { getDevLink } from '../dev-link';

export interface NodeRelay extends AppRelay {
  listener: ReturnType<typeof toNodeListener>;
}

export function createNodeRelay(options: HandlersOptions): NodeRelay {
  const dev = getDevLink();
  // `withFirebreak` has Next.js write the last of these into the bundle.
  const maps = options.maps ?? (process.env.FIREBREAK_MAPS || process.env.FIREBREAK_BUILT_MAPS);
  const relay = createAppRelay(
    { ...options, maps: dev?.maps ?? maps },
    dev && destinationsOf(options).length === 0 ? dev.relay : undefined,
  );
  return { ...relay, listener: toNodeListener(relay.handle) };
}
