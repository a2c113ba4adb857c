import type { PageFacts } from '@firebreak/core';
import type { SessionState } from '../health/sessions';

/** The start of a record's key in localStorage, with the format's version. */
export const RECORD_PREFIX = 'firebreak:page:1:';

export interface MemorySample {
  ageMs: number;
  heapBytes?: number;
  heapLimitBytes?: number;
  domNodes: number;
}

/** What a page keeps on the device for as long as it is visible, in case it dies. */
export interface PageRecord {
  savedAt: number;
  ageMs: number;
  page: PageFacts;
  memory: MemorySample[];
  /** Absent without `releaseHealth`. */
  session?: SessionState;
}

/** The key of this page's record while it has one, for `freezes` to leave its mark under. */
export const ownRecord: { key?: string } = {};
