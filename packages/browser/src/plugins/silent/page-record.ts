import type { EventInput, PageFacts } from '@firebreak/core';

/** The start of a record's key in localStorage, with the format's version. */
export const RECORD_PREFIX = 'firebreak:page:1:';

export interface MemorySample {
  ageMs: number;
  heapBytes?: number;
  heapLimitBytes?: number;
  domNodes: number;
}

/** What a page keeps on the device for as long as it is visible, in case it dies: most of a report. */
export interface PageRecord {
  timestamp: number;
  ofPage: PageFacts;
  extra: { ageMs: number; memory: MemorySample[] };
  /** The update that ends its session. Absent without `releaseHealth`, or if it has crashed. */
  session?: EventInput;
}

/** The key of this page's record while it has one, for `freezes` to leave its mark under. */
export const ownRecord: { key?: string | false } = {};
