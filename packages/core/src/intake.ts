import type { ErrorReport, FirebreakEvent, Source } from './events';
import { occurrences, type Ledger } from './ledger';
import type { Entry, Outbox } from './outbox';
import { createStormLimit, noisiest } from './storm-limit';

const MAX_TRACKED = 500;
const FIRST_HOLD_MS = 1000;
const MAX_HOLD_MS = 30_000;
/** An error that stays away this long after its last event is a first occurrence again. */
const REPEAT_WINDOW_MS = 5000;

interface RecentEntry extends Entry {
  holdMs: number;
}

export interface Capture {
  /** Equal for exact repeats. */
  key: string;
  event: FirebreakEvent;
  /** Zero until the filters and the storm limit have let it through. */
  rank: number;
  thrown?: unknown;
  /** The ways by which `thrown` has reached us. */
  sources?: Source[];
  /** A window error that React's development build will raise again. */
  isEcho?: boolean;
  /** The last event with this key. */
  earlier?: RecentEntry;
}

/** The steps that a capture is spared until idle time. Each counts what it turns away. */
export interface Steps {
  /** Gives the throw site, unless the event is filtered out. */
  screen: (event: FirebreakEvent) => string | undefined;
  /** False if no occurrence is left. */
  sample: (event: FirebreakEvent) => boolean;
  prepare: (capture: Capture) => FirebreakEvent | undefined;
}

/** Captures that wait for idle time, with exact repeats counted and storms shed. */
export interface Intake {
  waiting: Map<string, Capture>;
  /** Queues a capture. Gives a repeat the id of the event that will count it. */
  add: (capture: Capture) => void;
  /** Moves captures to the outbox, stopping at `deadline`. */
  drain: (deadline: number) => void;
}

const isRecent = (entry: Entry): boolean =>
  (entry.sealedAt ?? Infinity) + REPEAT_WINDOW_MS > Date.now();

export function createIntake(
  outbox: Outbox,
  ledger: Ledger,
  steps: Steps,
  nextId: () => string,
): Intake {
  const waiting = new Map<string, Capture>();
  const recent = new Map<string, RecentEntry>();
  const admit = createStormLimit();

  function shed({ key, event }: Capture): void {
    waiting.delete(key);
    ledger.drop('rate-limit', occurrences(event));
  }

  function triage(capture: Capture): void {
    const { key, event, earlier, rank } = capture;
    if (rank) return;
    const site = steps.screen(event);
    if (site === undefined) return void waiting.delete(key);
    capture.rank = earlier ? earlier.rank + 1 : admit(site);
    if (!capture.rank) shed(capture);
  }

  function moveToOutbox(capture: Capture): void {
    const { key, earlier, rank } = capture;
    if (earlier?.event.id === capture.event.id) {
      if (!earlier.sealedAt) {
        (earlier.event as ErrorReport).count += occurrences(capture.event);
        return outbox.save(earlier);
      }
      capture.event.id = nextId();
    }
    const event = steps.prepare(capture);
    if (!event) return;
    const holdMs = earlier ? Math.min(earlier.holdMs * 2 || FIRST_HOLD_MS, MAX_HOLD_MS) : 0;
    const entry = { event, rank, holdMs, sendAt: Date.now() + holdMs };
    if (earlier || recent.size < MAX_TRACKED) recent.set(key, entry);
    outbox.save(entry);
  }

  return {
    waiting,

    add(capture) {
      const earlier = recent.get(capture.key);
      if (earlier && isRecent(earlier)) capture.earlier = earlier;
      capture.event.id ||= earlier && !earlier.sealedAt ? earlier.event.id : nextId();
      waiting.set(capture.key, capture);
      // A flood cannot wait for idle time.
      if (waiting.size > MAX_TRACKED) waiting.forEach(triage);
      if (waiting.size > MAX_TRACKED) shed(noisiest(waiting));
    },

    drain(deadline) {
      for (const [key, entry] of recent) if (!isRecent(entry)) recent.delete(key);
      for (const capture of waiting.values()) {
        if (Date.now() > deadline) return;
        triage(capture);
        if (waiting.delete(capture.key) && steps.sample(capture.event)) moveToOutbox(capture);
      }
    },
  };
}
