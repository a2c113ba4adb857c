import type { CaptureOptions, Client } from './client';
import type { ErrorReport } from './events';
import type { Options } from './options';
import type { Transport } from './transport';

// What the built-in plugins and listeners may use beyond the public API.

/** What an event says about the page that it comes from. */
export type PageFacts = Pick<
  ErrorReport,
  'sessionId' | 'release' | 'environment' | 'url' | 'user' | 'tags' | 'contexts' | 'breadcrumbs'
>;

export interface IntegrationOptions extends CaptureOptions {
  /** A frame for the position that the browser reported, used when the value has no frames. */
  origin?: string;
  /** The stack of a call that is being replayed. */
  callSite?: string;
  /** A window error that React's development build will raise again. */
  isEcho?: boolean;
  /** A window error with no error object. It is held, in case a worker reports it in full. */
  mayBeWorkers?: boolean;
  /** For an event about another page or moment. Each key that is present replaces this page's. */
  ofPage?: Partial<PageFacts>;
}

/** A transport whose code is not in the first load. */
export interface LazyTransport extends Transport {
  /** Fetches that code ahead of the first batch. Never rejects. */
  preload?: () => void;
}

/** What a plugin is really given. With `firebreak/lazy` the engine may not be there yet. */
export interface PluginClient extends Client {
  /** As checked. `consent` follows `setConsent`. */
  readonly options: Options;
  /** Calls `use` once the engine is there. */
  withHost: (use: (host: PluginHost) => void) => void;
}

export interface PluginHost extends PluginClient {
  /** Calls `catchUp` just before an error takes the breadcrumbs. */
  beforeError: (catchUp: () => void) => void;
  /** The rejection with this reason has been handled after all. */
  retractRejection: (reason: unknown) => void;
  /** A worker has reported the error that the window heard of at this frame. */
  retractEcho: (frame: string) => void;
  /** Scrubbed, and so fit to be stored. */
  describePage: () => PageFacts;
}
