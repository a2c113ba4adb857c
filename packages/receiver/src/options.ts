import type { Retention } from '@firebreak/inbox';
import type { Destination, HandlerOptions, MapLoader } from '@firebreak/server';

export interface ReceiverOptions {
  /** The path that takes batches. Default: `/events`. */
  endpoint?: string;
  /** The path of the inbox, such as `/__firebreak/`. Default: `/`. */
  inboxPath?: string;
  /** The maps folder, or a function that loads one map. */
  maps?: string | MapLoader;
  /** The inbox's database. Without one, or without any SQLite, events are only printed and forwarded. */
  db?: string;
  retention?: Partial<Retention>;
  /** Without one, the inbox answers only this machine, and through no proxy. */
  token?: string;
  /** The server writes X-Forwarded-* on every request, as Next.js does, so loopback ones are no proxy. */
  addsForwardedHeaders?: boolean;
  /** Origins that may send events, besides those on localhost. */
  origins?: string[];
  /** Destinations besides the inbox and the terminal. */
  forward?: Destination[];
  /** Passed on to `createHandler`. */
  relay?: Omit<HandlerOptions, 'maps' | 'origins' | 'forward' | 'onError'>;
  /** Gets each rendered event; false prints none. Default: `console.log`. */
  print?: ((text: string) => void) | false;
  /** Gets each problem as one line that is safe for a terminal. Default: `console.warn`. */
  warn?: (message: string) => void;
}
