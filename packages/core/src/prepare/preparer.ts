import type { CaptureSink } from '../capture';
import { occurrences, type Drop } from '../model';
import type { Entry, Outbox } from '../outbox';
import type { EventRules } from './event-rules';
import { createStormLimit } from './storm-limit';

const BURST = 200;
/** Other people's scripts have an allowance of their own, and are the first to be given up. */
const THIRD_PARTY_BURST = 20;
const THIRD_PARTY_RANK = 1e6;
const MAX_RUNS = 500;
const FIRST_HOLD_MS = 1000;
const MAX_HOLD_MS = 30_000;
/** An error that stays away this long after its last event is a first occurrence again. */
const REPEAT_WINDOW_MS = 5000;

/** A run of exact repeats: its latest event, and how long that one is held to go on counting. */
interface Run {
  entry: Entry;
  holdMs: number;
}

/** Takes captures to the outbox, with exact repeats counted and storms shed. */
export interface Preparer extends CaptureSink {
  /** For when no capture is waiting, since one may have been promised the id of a run. */
  forgetEndedRuns: () => void;
}

const isGoingOn = ({ entry }: Run): boolean =>
  entry.state === 'counting' || entry.since + REPEAT_WINDOW_MS > Date.now();

const nextHoldMs = ({ holdMs }: Run): number =>
  holdMs ? Math.min(holdMs * 2, MAX_HOLD_MS) : FIRST_HOLD_MS;

export function createPreparer(
  rules: EventRules,
  outbox: Outbox,
  drop: Drop,
  nextId: () => string,
): Preparer {
  const runs = new Map<string, Run>();
  const ownLimit = createStormLimit(BURST);
  const thirdPartyLimit = createStormLimit(THIRD_PARTY_BURST, THIRD_PARTY_RANK);

  return {
    idFor(key) {
      const entry = runs.get(key)?.entry;
      return entry?.state === 'counting' ? entry.event.id : nextId();
    },

    admit({ key, event }) {
      const site = rules.screen(event);
      if (site === undefined) return;
      const run = runs.get(key);
      const rankAtSite = rules.isThirdParty(event) ? thirdPartyLimit : ownLimit;
      const rank = run && isGoingOn(run) ? run.entry.rank + 1 : rankAtSite(site);
      if (!rank) drop('rate-limit', occurrences(event));
      return rank;
    },

    accept(capture, rank) {
      const { key } = capture;
      const run = runs.get(key);
      const count = rules.sample(capture.event);
      let { id } = capture.event;
      if (!count) return;
      if (run?.entry.event.id === id) {
        if (outbox.addOccurrences(id, count)) return;
        id = nextId();
      }
      const event = rules.finish(capture, id, count);
      if (!event) return;
      const holdMs = run && isGoingOn(run) ? nextHoldMs(run) : 0;
      const entry = outbox.add(event, rank, Date.now() + holdMs);
      if (run || runs.size < MAX_RUNS) runs.set(key, { entry, holdMs });
    },

    forgetEndedRuns() {
      for (const [key, run] of runs) if (!isGoingOn(run)) runs.delete(key);
    },
  };
}
