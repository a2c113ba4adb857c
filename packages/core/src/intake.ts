import type { ErrorReport, FirebreakEvent } from './events';
import { newId } from './ids';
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
  site: string;
  rank: number;
  thrown?: unknown;
  /** A window error that React's development build will raise again. */
  isEcho?: boolean;
  /** The last event with this key. */
  earlier?: RecentEntry;
}

/** Captures that wait for idle time, with exact repeats counted and storms shed. */
export interface Intake {
  waiting: Map<string, Capture>;
  /** Queues a capture, unless it is shed. Gives a repeat the id of the event that counts it. */
  add: (capture: Omit<Capture, 'rank'>) => void;
  /** Moves captures to the outbox, each through `prepare`, stopping at `deadline`. */
  drain: (prepare: (capture: Capture) => FirebreakEvent | undefined, deadline: number) => void;
}

const isRecent = (entry?: Entry): boolean =>
  !!entry && (entry.sealedAt ?? Infinity) + REPEAT_WINDOW_MS > Date.now();

export function createIntake(outbox: Outbox, ledger: Ledger): Intake {
  const waiting = new Map<string, Capture>();
  const recent = new Map<string, RecentEntry>();
  const admit = createStormLimit();

  return {
    waiting,

    add(capture) {
      const { key, event, site } = capture;
      const earlier = isRecent(recent.get(key)) ? recent.get(key) : undefined;
      const rank = earlier ? earlier.rank + 1 : admit(site);
      if (!rank) return ledger.drop('rate-limit');
      event.id ||= earlier && !earlier.sealedAt ? earlier.event.id : newId();
      waiting.set(key, { ...capture, rank, earlier });
      if (waiting.size > MAX_TRACKED) {
        const shed = noisiest(waiting);
        waiting.delete(shed.key);
        ledger.drop('rate-limit', occurrences(shed.event));
      }
    },

    drain(prepare, deadline) {
      for (const [key, entry] of recent) if (!isRecent(entry)) recent.delete(key);
      for (const [key, capture] of waiting) {
        if (Date.now() > deadline) return;
        waiting.delete(key);
        const { earlier, rank } = capture;
        if (earlier?.event.id === capture.event.id) {
          if (!earlier.sealedAt) {
            (earlier.event as ErrorReport).count += occurrences(capture.event);
            outbox.save(earlier);
            continue;
          }
          capture.event.id = newId();
        }
        const event = prepare(capture);
        if (!event) continue;
        const holdMs = earlier ? Math.min(earlier.holdMs * 2 || FIRST_HOLD_MS, MAX_HOLD_MS) : 0;
        const entry = { event, rank, holdMs, sendAt: Date.now() + holdMs };
        if (earlier || recent.size < MAX_TRACKED) recent.set(key, entry);
        outbox.save(entry);
      }
    },
  };
}
