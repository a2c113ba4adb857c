import { occurrences, type ErrorReport, type FirebreakEvent } from '../model';
import { noisiest, type ClientContext } from '../support';

const MAX_WAITING = 500;

export interface CapturedReport extends ErrorReport {
  /** The visitor was leaving the page, which fails its requests. Never sent. */
  whileLeaving?: boolean;
}

/** What this stage hands to the next. */
export interface Capture {
  /** Equal for exact repeats. */
  readonly key: string;
  readonly event: Readonly<FirebreakEvent>;
  readonly thrown?: unknown;
}

/** The next stage. It counts whatever it turns away. */
export interface CaptureSink {
  /** The id of the event that will count a capture with this key. */
  idFor: (key: string) => string;
  /** Gives a wanted capture its rank: the highest is the first to be given up. */
  admit: (capture: Capture) => number | undefined;
  accept: (capture: Capture, rank: number) => void;
}

export interface WaitingCapture extends Capture {
  event: FirebreakEvent;
  thrown?: unknown;
  /** 'withdrawn' turned out to be no failure of its own. */
  state: 'waiting' | 'handed-on' | 'withdrawn';
  rank: number | 'unscreened';
  /** The fault barrier's depth when it was captured. */
  depth: number;
  /** More may be learned of it until then. */
  hold?: { until: number; onEnd: () => void };
  /** A window error that React's development build will raise again. */
  isEcho?: boolean;
}

/** Captures that wait for idle time. */
export interface WaitingRoom {
  /** By key. For this stage alone. */
  captures: Map<string, WaitingCapture>;
  idFor: CaptureSink['idFor'];
  list: () => Capture[];
  add: (capture: Omit<WaitingCapture, 'state' | 'rank' | 'depth'>) => WaitingCapture;
  withdraw: (capture: WaitingCapture) => void;
  /** Hands captures on, held ones too if `isLastChance`. False if `deadline` came first. */
  drain: (deadline: number, isLastChance?: boolean) => boolean;
  /** Gives up every capture, since consent was withdrawn. */
  erase: () => void;
}

export function createWaitingRoom(
  { barrier, drop }: ClientContext,
  sink: CaptureSink,
): WaitingRoom {
  const captures = new Map<string, WaitingCapture>();

  function leave(capture: WaitingCapture, state: WaitingCapture['state'] = 'handed-on'): void {
    capture.state = state;
    captures.delete(capture.key);
  }

  function giveUp(capture: WaitingCapture, reason: 'rate-limit' | 'no-consent'): void {
    leave(capture);
    drop(reason, occurrences(capture.event));
  }

  function screen(capture: WaitingCapture): number | undefined {
    const rank = capture.rank === 'unscreened' ? sink.admit(capture) : capture.rank;
    if (rank) capture.rank = rank;
    else leave(capture);
    return rank;
  }

  return {
    captures,
    idFor: sink.idFor,
    list: () => [...captures.values()],
    withdraw: (capture) => leave(capture, 'withdrawn'),
    erase: () => captures.forEach((capture) => giveUp(capture, 'no-consent')),

    add(given) {
      const capture = Object.assign(given, {
        state: 'waiting',
        rank: 'unscreened',
        depth: barrier.depth,
      } as const);
      captures.set(capture.key, capture);
      // A flood cannot wait for idle time.
      if (captures.size > MAX_WAITING) captures.forEach(screen);
      if (captures.size > MAX_WAITING) {
        const ranked = captures.values() as Iterable<WaitingCapture & { rank: number }>;
        giveUp(noisiest(ranked), 'rate-limit');
      }
      return capture;
    },

    drain(deadline, isLastChance) {
      for (const capture of captures.values()) {
        const { hold, depth } = capture;
        if (Date.now() > deadline) return false;
        if (!isLastChance && hold && Date.now() < hold.until) continue;
        barrier.runAt(depth, () => {
          leave(capture);
          hold?.onEnd();
          const rank = screen(capture);
          if (rank) sink.accept(capture, rank);
        });
      }
      return true;
    },
  };
}
