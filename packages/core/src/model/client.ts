import type {
  Breadcrumb,
  ErrorReport,
  EventBase,
  FirebreakEvent,
  FailedRequest,
  Level,
  RenderInputs,
  Source,
  Tags,
  User,
} from './events';

export interface CaptureOptions {
  level?: Level;
  tags?: Tags;
  extra?: object;
  fingerprint?: string[];
  /** The request that failed, where the thrown value doesn't say. */
  request?: FailedRequest;
  /** The W3C trace that this error belongs to: 32 hex digits. */
  traceId?: string;
  /** The failure replaced the page, so release health counts a crash. */
  pageBroken?: boolean;
  /** The rest is for integrations, such as a boundary of your own. Default: 'manual'. */
  source?: Source;
  /** Default: true. */
  handled?: boolean;
  /**
   * Names an integration that hears of a failure before others do, as a query cache does. Its
   * capture waits a second, and takes in what they know of the same thrown value.
   */
  via?: string;
  category?: string;
  componentStack?: string;
  boundary?: string;
  /** What the failing component was given. Exact repeats keep the first one's. */
  inputs?: RenderInputs;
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
  Pick<ErrorReport, 'level' | 'source' | 'handled' | 'exceptions' | 'boundary'> &
    Partial<Pick<ErrorReport, 'id' | 'category' | 'pageBroken'>>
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
   * Returns the way to unsubscribe.
   */
  onError: (listener: (error: CapturedError) => void) => () => void;
  /** Starts a plugin, and returns the way to remove it. */
  addPlugin: (plugin: Plugin) => () => void;
  /** `true` lets events be stored and sent. `false` stops that and erases them, in every tab. */
  setConsent: (granted: boolean) => void;
  /** Stores what is queued before it returns, then sends it. Never rejects. */
  flush: (timeoutMs?: number) => Promise<FlushResult>;
  /** Flushes, then removes every listener and timer. */
  close: () => Promise<void>;
}

export type Plugin = (client: Client) => void | (() => void);
