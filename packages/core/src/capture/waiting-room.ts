import { occurrences, type Drop, type FirebreakEvent, type Source } from '../model';
import { noisiest } from '../support';

const MAX_WAITING = 500;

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
  rank: number | 'unscreened';
  /** The ways by which `thrown` has reached us. */
  sources?: Source[];
  /** A window error that React's development build will raise again. */
  isEcho?: boolean;
}

/** Captures that wait for idle time. */
export interface WaitingRoom {
  /** By key. Only this stage changes them. */
  captures: Map<string, WaitingCapture>;
  idFor: CaptureSink['idFor'];
  list: () => Capture[];
  add: (capture: WaitingCapture) => void;
  /** Hands captures on until `deadline`. True if none is left. */
  drain: (deadline: number) => boolean;
}

export function createWaitingRoom(sink: CaptureSink, drop: Drop): WaitingRoom {
  const captures = new Map<string, WaitingCapture>();

  function screen(capture: WaitingCapture): void {
    const rank = capture.rank === 'unscreened' ? sink.admit(capture) : capture.rank;
    if (rank) capture.rank = rank;
    else captures.delete(capture.key);
  }

  return {
    captures,
    idFor: sink.idFor,
    list: () => [...captures.values()],

    add(capture) {
      captures.set(capture.key, capture);
      // A flood cannot wait for idle time.
      if (captures.size > MAX_WAITING) captures.forEach(screen);
      if (captures.size > MAX_WAITING) {
        const { key, event } = noisiest(captures.values() as Iterable<Capture & { rank: number }>);
        captures.delete(key);
        drop('rate-limit', occurrences(event));
      }
    },

    drain(deadline) {
      for (const capture of captures.values()) {
        if (Date.now() > deadline) return false;
        screen(capture);
        if (captures.delete(capture.key)) sink.accept(capture, capture.rank as number);
      }
      return true;
    },
  };
}
