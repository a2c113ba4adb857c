import type {
  Batch,
  Breadcrumb,
  ErrorReport,
  EventBase,
  FirebreakEvent,
  Level,
  Source,
  Tags,
  User,
} from './events';

export interface CaptureOptions {
  level?: Level;
  tags?: Tags;
  extra?: object;
  fingerprint?: string[];
  /** The rest is for integrations, such as a boundary of your own. Default: 'manual'. */
  source?: Source;
  /** Default: true. */
  handled?: boolean;
  category?: string;
  componentStack?: string;
  boundary?: string;
  /** For a capture that is replayed later: the 32 hex digits that were promised, and when it happened. */
  id?: string;
  timestamp?: number;
}

type OwnFields<Event> = Event extends EventBase ? Omit<Event, keyof EventBase> : never;

/** An event other than an error, without the fields that the client fills in. */
export type EventInput = OwnFields<Exclude<FirebreakEvent, ErrorReport>> &
  Partial<Pick<EventBase, 'id' | 'timestamp' | 'tags'>>;

export type BreadcrumbInput = Partial<Breadcrumb>;

/** Occurrences since the client was created. Their sum is all that it captured or took over. */
export interface FlushResult {
  delivered: number;
  pending: number;
  dropped: number;
}

export type CapturedError = Readonly<
  Pick<ErrorReport, 'level' | 'source' | 'handled' | 'exceptions' | 'boundary'>
>;

export interface Client {
  /** Returns the event id. */
  captureException: (thrown: unknown, options?: CaptureOptions) => string;
  captureMessage: (text: string, options?: CaptureOptions) => string;
  /** Queues a recovery, vital, session or feedback event. */
  captureEvent: (event: EventInput) => string;
  setUser: (user: User | null) => void;
  setTags: (tags: Tags) => void;
  setContext: (name: string, value: object | null) => void;
  addBreadcrumb: (crumb: BreadcrumbInput) => void;
  /**
   * Calls `listener` as an error is captured: after the filters, before sampling and scrubbing,
   * once for a run of exact repeats, and again if the same failure arrives by another way.
   * An error or message captured inside the listener is dropped. Returns the way to unsubscribe.
   */
  onError: (listener: (error: CapturedError) => void) => () => void;
  /** Stores what is queued before it returns, then sends it. Never rejects. */
  flush: (timeoutMs?: number) => Promise<FlushResult>;
  /** Flushes, then removes every listener and timer. */
  close: () => Promise<void>;
}

export type Plugin = (client: Client) => void | (() => void);

/** Every event that a result doesn't select counts as delivered. */
export interface SendResult {
  /** Send these ids again later; `true` is the whole batch. */
  retry?: boolean | string[];
  /** These ids will never be accepted, so drop and count them; `true` is the whole batch. */
  refused?: boolean | string[];
  /** Send nothing for this long. Without `retry` or `refused`, the whole batch is kept. */
  retryAfterMs?: number;
  /** Send the same events in smaller batches. */
  tooLarge?: boolean;
}

export interface SendOptions {
  signal: AbortSignal;
  /** The page may be going away: pass this on to `fetch`. */
  keepalive: boolean;
}

export interface Transport {
  /**
   * Rejecting means try again. Resolving means delivered, unless the value is a `SendResult` or
   * an HTTP response with an error status.
   */
  (batch: Batch, options: SendOptions): Promise<SendResult | void> | Promise<unknown>;
  /** The URL that it posts to. Names its stored events and keeps its requests out of breadcrumbs. */
  destination?: string;
}

export type HeaderSource =
  Record<string, string> | (() => Record<string, string> | Promise<Record<string, string>>);

/** A string matches as a substring. */
export type Pattern = string | RegExp;

export interface ScrubOptions {
  /** More keys whose values are masked. */
  keys?: Pattern[];
  /** More shapes that are masked wherever they appear in text. */
  patterns?: Pattern[];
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
  /** The share of errors that is kept, from 0 to 1. */
  sampleRate?: number;
  /** Drops errors whose "Name: message" or message matches. */
  ignoreErrors?: Pattern[];
  /** Drops errors whose throw site is in a script whose URL matches. */
  denyUrls?: Pattern[];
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
