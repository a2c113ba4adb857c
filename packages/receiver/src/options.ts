import type { Retention } from '@firebreak/inbox';
import type { Destination, HandlerOptions, MapLoader, Warning } from '@firebreak/server';

/** What a warning is about, so that a caller can name its own setting for that. */
export type Topic = Warning['code'] | 'origin' | `keep-${keyof Retention}`;

export interface AlertOptions {
  /** The webhook. */
  url: string;
  /** Where people open the inbox. A function, since a port may be known only after listening. */
  inboxUrl?: () => string | undefined;
  /** The fewest events that make a spike. */
  spikeEvents?: number;
}

export interface ReceiverOptions {
  /** The path that takes batches. Default: `/events`. */
  endpoint?: string;
  /** The path of the inbox, such as `/__firebreak/`. Default: `/`. */
  inboxPath?: string;
  /** The maps folder, or a function that loads one map. Only a folder takes uploads and late maps. */
  maps?: string | MapLoader;
  /** The memory that parsed maps may take. */
  cacheBytes?: number;
  /** The largest map that may be uploaded. */
  maxMapMegabytes?: number;
  /** The inbox's database. Without one, or without any SQLite, events are only printed and forwarded. */
  db?: string;
  retention?: Partial<Retention>;
  alerts?: AlertOptions;
  /** Without one, the inbox answers only this machine, and through no proxy. */
  token?: string;
  /** The server writes X-Forwarded-* on every request, as Next.js does, so loopback ones are no proxy. */
  addsForwardedHeaders?: boolean;
  /** Origins that may send events, besides those on localhost. */
  origins?: string[];
  /** Destinations besides the inbox and the terminal. */
  forward?: Destination[];
  /** Passed on to `createHandler`. */
  relay?: Pick<HandlerOptions, 'authorize' | 'limits' | 'trustProxy'>;
  /** Gets each rendered event; false prints none. Default: `console.log`. */
  print?: ((text: string) => void) | false;
  /** Gets each problem as one line that is safe for a terminal. Default: `console.warn`. */
  warn?: (message: string, topic?: Topic) => void;
}
