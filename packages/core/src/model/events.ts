/** Wire format 1. Receivers ignore fields and event types that they don't know. */
export interface Batch {
  version: 1;
  /** Epoch milliseconds by the sender's clock. */
  sentAt: number;
  sdk: { name: string; version: string };
  /** Empty when the batch only reports `dropped`. */
  events: FirebreakEvent[];
  /** Occurrences given up since the last accepted batch, by reason. */
  dropped?: Record<string, number>;
  /** Added by the relay: the sender's User-Agent header. */
  userAgent?: string;
  /** Added by the relay: the sender's language, from its Accept-Language header. */
  locale?: string;
}

export type FirebreakEvent =
  ErrorReport | RecoveryEvent | VitalEvent | SessionEvent | FeedbackEvent;

export type Level = 'fatal' | 'error' | 'warning' | 'info';
export type Source = 'boundary' | 'onerror' | 'unhandledrejection' | 'react' | 'manual' | 'boot';
export type Tags = Record<string, string | number | boolean>;

export interface User {
  id?: string | number;
  email?: string;
  username?: string;
  [key: string]: unknown;
}

export interface EventBase {
  /** 32 hex digits. Delivery is at least once, so a receiver may see an id again. */
  id: string;
  /** Epoch milliseconds. */
  timestamp: number;
  /** One per client, so one per page load. */
  sessionId: string;
  release?: string;
  environment?: string;
  url?: string;
  user?: User;
  tags?: Tags;
  contexts?: Record<string, unknown>;
}

export interface ErrorReport extends EventBase {
  type: 'error';
  level: Level;
  source: Source;
  handled: boolean;
  /** Occurrences that this event stands for; summed over ids it is the true total. */
  count: number;
  /** One of the categories in docs/reports.md, such as 'chunk-load' or 'http', or the caller's own. */
  category?: string;
  /** True when the failure replaced the page, as an error page does. */
  pageBroken?: boolean;
  /** The request that failed. */
  request?: FailedRequest;
  /** The W3C trace of the failed request, or else of the page: 32 hex digits. */
  traceId?: string;
  /** Sent by `firebreak/lazy` without its engine: a name and frames, and no message. */
  reduced?: boolean;
  /** The thrown value first, then its causes and aggregated errors. */
  exceptions: Exception[];
  componentStack?: string;
  boundary?: string;
  /** Script URL to debug ID, for the scripts in this event's stacks. */
  debugIds?: Record<string, string>;
  fingerprint?: string[];
  breadcrumbs?: Breadcrumb[];
  extra?: object;
  /** From `renderInputs()`: what the failing component was given. */
  inputs?: RenderInputs;
  /** Added by symbolication. */
  componentFrames?: Frame[];
  /** Added by symbolication: the app's component that failed, when its name is certain. */
  component?: string;
  /** Added by symbolication: what this kind of failure means and what to try, as plain text. */
  hint?: string;
  /** Added by symbolication. */
  groupId?: string;
}

/**
 * Each maps a path, such as `invoice.lines`, to the shape of its value, such as `null`, `string(7)`
 * or `array(3)`. A value that `keep` names stands there as JSON.
 */
export interface RenderInputs {
  props?: Record<string, string>;
  state?: Record<string, string>;
  context?: Record<string, string>;
  /** What differs from the last good render: a path such as `props.invoice.lines`, to its shape then. */
  changed?: Record<string, string>;
}

export interface FailedRequest {
  method?: string;
  url: string;
  /** Absent when no response came. */
  status?: number;
  /** The procedure or operation, where one URL serves many. */
  operation?: string;
}

export interface Exception {
  name: string;
  message: string;
  stack?: string;
  /** Index of the exception that this one caused, or that aggregates it. */
  parent?: number;
  /** Set when this is one of its parent's `errors` rather than its `cause`. */
  aggregated?: boolean;
  /** The thrown value's own properties, such as `code`, `status` and `digest`. */
  props?: Record<string, unknown>;
  /** Added by symbolication, innermost first. */
  frames?: Frame[];
  /** Added by symbolication for a "Minified React error #N". */
  reactError?: { code: number; args: string[]; explanation?: string };
  /** Added by symbolication, when certain: the cause in the source's words, `order.customer is undefined`. */
  diagnosis?: string;
}

/** Lines and columns are 1-based. A frame that the engine gave no position has none. */
export interface Frame {
  file?: string;
  line?: number;
  column?: number;
  function?: string;
  inApp: boolean;
  /** The source line and its neighbours. */
  context?: { before: string[]; line: string; after: string[] };
  /** A tool wrote this part of the app, as it does an API client. */
  generated?: boolean;
  /** Why this frame still shows the minified position. */
  unmapped?: string;
}

export interface Breadcrumb {
  timestamp: number;
  /**
   * Built in: 'click' (the message is a selector), 'navigation' (data: from, to) and
   * 'http' (data: url, status?, durationMs).
   */
  category?: string;
  message?: string;
  level?: Level;
  data?: Record<string, unknown>;
}

export interface RecoveryEvent extends EventBase {
  type: 'recovery';
  errorId: string;
  outcome: 'recovered' | 'gave-up';
  via: 'retry' | 'reset' | 'keys' | 'reload';
  attempts: number;
  durationMs: number;
  boundary?: string;
}

export interface VitalEvent extends EventBase {
  type: 'vital';
  name: 'LCP' | 'INP' | 'CLS' | 'FCP' | 'TTFB';
  value: number;
  delta: number;
  /** Shared by the successive values of one measurement; the last one stands. */
  metricId: string;
  rating: 'good' | 'needs-improvement' | 'poor';
  navigationType?: string;
}

export interface SessionEvent extends EventBase {
  type: 'session';
  /** The worst status sent for a `sessionId` stands. */
  status: 'started' | 'errored' | 'crashed';
  /** When the session began, in epoch milliseconds. */
  startedAt?: number;
  /** The status that this update replaces. */
  previousStatus?: SessionEvent['status'];
  /** With 'crashed': whether the page was replaced, or stayed intact after an uncaught error. */
  pageBroken?: boolean;
}

export interface FeedbackEvent extends EventBase {
  type: 'feedback';
  /** The id of the error that this is about. */
  errorId?: string;
  message: string;
}
