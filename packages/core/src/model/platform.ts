import type { ErrorReport } from './events';
import type { Options } from './options';

export interface KeyValueStorage {
  getItem(key: string): string | null;
  setItem(key: string, value: string): void;
  removeItem(key: string): void;
}

/** As a `BroadcastChannel`. */
export interface Channel {
  postMessage(message: unknown): void;
  close(): void;
}

/** What the runtime lends to a client. */
export interface Platform {
  /** Its keys are its own enumerable properties, as with `localStorage`. May throw. */
  storage?: () => KeyValueStorage | undefined;
  /** Runs `work` soon, but off the critical path. Returns the way to cancel it. */
  defer: (work: () => void) => () => void;
  /** 'hidden' may be the page's last moment; 'gone' is after `pagehide`. */
  pageState?: () => 'hidden' | 'gone' | undefined;
  /** Calls `listener` when the page state changes or the network returns. Returns its undoing. */
  watch?: (listener: () => void) => (() => void) | undefined;
  /** From when a navigation starts, which in some engines is long before 'gone'. */
  isLeaving?: () => boolean;
  isOffline?: () => boolean;
  /** Reaches the other tabs that opened a channel of this name. */
  channel?: (name: string, onMessage: () => void) => Channel | undefined;
  /** The categories that only the runtime can tell. */
  categorize?: (report: ErrorReport, options: Options) => string | undefined;
  url?: () => string | undefined;
  /** Adds what only the runtime knows, before scrubbing. */
  enrich?: (report: ErrorReport) => void;
}
