import type { Plugin } from './client';
import type { FirebreakEvent } from './events';
import type { HeaderSource, Transport } from './transport';

/** A string matches as a substring. */
export type Pattern = string | RegExp;

export interface ScrubOptions {
  /** More keys whose values are masked. */
  keys?: Pattern[];
  /** More shapes that are masked wherever they appear in text. */
  patterns?: Pattern[];
  /** Query parameters whose values are kept, such as 'page'. */
  keepParams?: Pattern[];
}

export interface Options {
  /** Where batches are posted, absolute or relative. */
  endpoint?: string;
  /** Sends batches in place of `endpoint`. */
  transport?: Transport;
  /** A function is called for each request, so tokens are fresh and never stored. */
  headers?: HeaderSource;
  credentials?: 'omit' | 'same-origin' | 'include';
  release?: string;
  environment?: string;
  enabled?: boolean;
  /** `false` keeps events in memory, unsent and unstored, until `setConsent(true)`. */
  consent?: boolean;
  /** How many frames the engine records. `false` leaves it alone. Default: 30 in place of V8's 10. */
  stackTraceLimit?: number | false;
  /** The share of errors that is kept, from 0 to 1. */
  sampleRate?: number;
  /** Drops errors whose "Name: message" or message matches. */
  ignoreErrors?: Pattern[];
  /** Drops errors whose throw site is in a script whose URL matches. */
  denyUrls?: Pattern[];
  /**
   * The scripts that are this client's, in place of what their debug IDs say. An uncaught error with
   * no frame in them is 'third-party'. With `createClient`, it gets the uncaught errors that have one.
   */
  ownUrls?: Pattern[];
  /** `false` keeps ResizeObserver notices and errors from browser extensions. */
  ignoreNoise?: boolean;
  /** Sees every event after scrubbing and before storage. Return it, or `null` to drop it. */
  beforeSend?: (event: FirebreakEvent, hint: { thrown: unknown }) => FirebreakEvent | null;
  scrub?: boolean | ScrubOptions;
  /** `false` keeps nothing on the device; a string names this client's outbox. */
  storage?: boolean | string;
  breadcrumbs?: boolean;
  plugins?: Plugin[];
  /** Logs drops and the SDK's own faults to the console. */
  debug?: boolean;
}

export const destinationOf = ({ transport, endpoint }: Options): string | undefined =>
  transport ? transport.destination : endpoint;

/** Names the outbox. Clients with the same name share one. */
export const storageNameOf = (options: Options): string | undefined =>
  typeof options.storage === 'string' ? options.storage : destinationOf(options);

/** Whether anything may be kept on the device at this moment. */
export const mayStore = (options: Options): boolean =>
  options.storage !== false && options.consent !== false && !!storageNameOf(options);
