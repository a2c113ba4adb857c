const MAX_BATCH_EVENTS = 100;
const MAX_BACKOFF_MS = 15_000;
const SPACING_MS = 500;
/** After this many failures the cause may be one event, so batches shrink to get around it. */
const SUSPECT_FAILURES = 3;

/** When the next request may go, and how many events it may carry. */
export interface Pacing {
  /** In a row. */
  readonly failures: number;
  readonly batchLength: number;
  /** A hidden page may have no later chance, so it needs no spacing. */
  isDue: (hidden: boolean) => boolean;
  noteRequest: () => void;
  noteAnswer: (events: number, failed: boolean, tooLarge?: boolean) => void;
}

export function createPacing(): Pacing {
  let backoffUntil = 0;
  let lastSentAt = 0;

  const pacing: { -readonly [Key in keyof Pacing]: Pacing[Key] } = {
    failures: 0,
    batchLength: MAX_BATCH_EVENTS,

    isDue(hidden) {
      const now = Date.now();
      // The clock was put back.
      if (now < lastSentAt) lastSentAt = backoffUntil = 0;
      return now >= backoffUntil && (hidden || now >= lastSentAt + SPACING_MS);
    },

    noteRequest() {
      lastSentAt = Date.now();
    },

    noteAnswer(events, failed, tooLarge) {
      const failures = failed ? pacing.failures + 1 : 0;
      pacing.failures = failures;
      const backoffMs = Math.min(500 * 2 ** failures, MAX_BACKOFF_MS) * (1 - Math.random() / 2);
      backoffUntil = failed ? Date.now() + backoffMs : 0;
      pacing.batchLength =
        tooLarge || failures > SUSPECT_FAILURES
          ? Math.max(Math.ceil(events / 2), 1)
          : Math.min(pacing.batchLength * 2, MAX_BATCH_EVENTS);
    },
  };
  return pacing;
}
