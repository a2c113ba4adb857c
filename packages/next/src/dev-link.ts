import type { Handler, MapLoader } from '@firebreak/server';

/** What `withFirebreak` offers the app's bundles under `next dev`, where they share a process. */
export interface DevLink {
  maps: MapLoader;
  /** Prints a batch and keeps it for the inbox. */
  relay: Handler;
  /** Its URL. */
  inbox: Promise<string>;
}

const KEY = Symbol.for('firebreak.next.dev');
const shared = globalThis as { [KEY]?: DevLink };

export const getDevLink = (): DevLink | undefined => shared[KEY];

export function setDevLink(link: DevLink): void {
  shared[KEY] = link;
}
