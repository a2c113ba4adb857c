import type { ErrorReport, Level, VitalEvent } from '@firebreak/core';

/** What the read API answers, shared by the store and the page. Times are epoch milliseconds. */

type Status = 'open' | 'regressed' | 'resolved';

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
  status: Status;
  count: number;
  users: number;
  firstSeen: number;
  lastSeen: number;
  /** Of the latest event. */
  release: string;
  recoveries: { recovered: number; total: number };
  trend: Trend;
  /** The event whose id was searched for. */
  matchedEvent?: string;
}

export interface GroupList {
  groups: Group[];
  /** Groups that match, on all pages. */
  total: number;
  pageSize: number;
  /** True when no error is stored at all. */
  empty: boolean;
  choices: Record<'release' | 'environment' | 'category', string[]>;
}

export interface Feedback {
  id: string;
  time: number;
  message: string;
  user: string;
}

export interface GroupDetail {
  group: Group;
  event: ErrorReport;
  /** When it happened, by the inbox's clock. */
  time: number;
  userAgent?: string;
  olderId?: string;
  newerId?: string;
  releases: { release: string; count: number }[];
  feedback: Feedback[];
}

export interface Release {
  release: string;
  lastSeen: number;
  errors: number;
  sessions: number;
  crashedSessions: number;
  vitals: Partial<Record<VitalEvent['name'], { p75: number; samples: number }>>;
}

export interface Health {
  releases: Release[];
  dropped: { reason: string; count: number }[];
  /** Feedback that is about no stored error. */
  feedback: Feedback[];
}
