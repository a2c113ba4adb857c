import type { ErrorReport, Level, VitalEvent } from '@firebreak/core';

/** What the read API answers, shared by the store and the page. Times are epoch milliseconds. */

type Status = 'open' | 'regressed' | 'resolved' | 'ignored';

export interface GroupQuery {
  search?: string;
  /** 'open' includes the regressed. */
  status: Status | 'all';
  release?: string;
  environment?: string;
  category?: string;
  period: '24h' | '7d' | 'all';
  sort: 'last-seen' | 'first-seen' | 'count';
  offset: number;
}

/** Occurrences in equal steps of time, oldest first. */
export interface Trend {
  start: number;
  stepMs: number;
  counts: number[];
}

export interface Group {
  id: string;
  name: string;
  message: string;
  culprit: string;
  level: Level;
  category: string;
  boundary: string;
  /** The route's pattern, such as /orders/:id. */
  route: string;
  /** Set when the event that names it came from a server, or without its message. */
  origin: '' | 'server' | 'reduced';
  status: Status;
  count: number;
  /** The part of `count` that replaced the page. */
  broken: number;
  /** The part of `count` that nothing caught, on a page that stayed. */
  uncaught: number;
  /** The part of `count` that is cancellations, other people's scripts, or that only crawlers met. */
  noise: number;
  users: number;
  firstSeen: number;
  lastSeen: number;
  /** Of the latest event. */
  release: string;
  recoveries: { recovered: number; total: number };
  trend: Trend;
  /** An event that has the id, or the key:value terms, that were searched for. */
  matchedEvent?: string;
}

export interface GroupList {
  groups: Group[];
  /** Groups that match, on all pages. */
  total: number;
  pageSize: number;
  /** True when no error is stored at all. */
  empty: boolean;
  /** Where batches go, when that is not `events` beside the inbox. */
  endpoint?: string;
  choices: Record<'release' | 'environment' | 'category', string[]>;
  /** The app's scripts whose frames are still minified, latest first. */
  missingMaps: { url: string; debugId: string; reason: string; events: number }[];
}

export interface Feedback {
  id: string;
  time: number;
  message: string;
  user: string;
}

export interface RelatedError {
  groupId: string;
  eventId: string;
  name: string;
  message: string;
}

export interface ShownEvent {
  /** `trimmed` when it was over the size that the inbox stores. */
  event: ErrorReport & { trimmed?: boolean };
  /** When it happened, by the inbox's clock. */
  time: number;
  userAgent?: string;
  olderId?: string;
  newerId?: string;
  /** Absent unless an outcome was reported. */
  recovered?: boolean;
  /** Set when a server's error and the browser's report of it were joined into `event`. */
  twin?: { serverId: string; browserMessage: string };
  /** The error that came before a blank screen. */
  cause?: RelatedError;
}

export interface Breakdown {
  /** The occurrences that were looked at. */
  total: number;
  keys: { key: string; distinctValues: number; values: { value: string; count: number }[] }[];
}

/** It has no event when all of the group's have been evicted. */
export interface GroupDetail extends Partial<ShownEvent> {
  group: Group;
  /** The event that was asked for is no longer stored. */
  eventIsGone?: boolean;
  /** Of a resolved group. `release` is the newest that had the bug. */
  resolution?: { time: number; release: string; awaitsRelease: boolean };
  breakdown: Breakdown;
  releases: { release: string; count: number }[];
  feedback: Feedback[];
}

export interface Release {
  release: string;
  lastSeen: number;
  errors: number;
  sessions: number;
  crashedSessions: number;
  /** The crashed sessions whose page was replaced. */
  brokenSessions: number;
  /** The crashed sessions whose page stayed after an uncaught error. */
  intactSessions: number;
  vitals: Partial<Record<VitalEvent['name'], { p75: number; samples: number }>>;
}

export interface Health {
  releases: Release[];
  dropped: { reason: string; count: number }[];
  /** Feedback that is about no stored error. */
  feedback: Feedback[];
}
