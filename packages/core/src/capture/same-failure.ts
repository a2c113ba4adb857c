import type { ErrorReport, Exception } from '../model';
import { frameLines, isObject, throwSite } from '../support';
import type { WaitingCapture, WaitingRoom } from './waiting-room';

/** After this long, a value that comes by another way is taken for a new failure. */
const SAME_FAILURE_MS = 60_000;
const MAX_PRIMITIVES = 500;

/** A thrown value, and the capture that stands for it. */
export interface Sighting {
  capture: WaitingCapture;
  /** The ways by which it has reached us. By the same way again, it is another failure. */
  ways: string[];
}

/** One failure can reach us by several ways, and is reported once. */
export interface Sightings {
  find: (thrown: unknown) => Sighting | undefined;
  remember: (thrown: unknown, sighting: Sighting) => void;
  /** In development React 16 to 18 raise a render error on the window first, as other objects. */
  withdrawEchoes: (exception: Exception, hasComponentStack: boolean) => void;
}

const siteOf = (exception: Exception): string => throwSite(exception, frameLines(exception));

/** What two ways knew of one failure. A boundary or a listener knows more than a manual capture. */
export function mergeReports(known: Partial<ErrorReport>, more: Partial<ErrorReport>): ErrorReport {
  const [weak, strong] = (more.source ?? 'manual') === 'manual' ? [more, known] : [known, more];
  return {
    ...weak,
    ...strong,
    tags: { ...weak.tags, ...strong.tags },
    extra: (weak.extra ?? strong.extra) && { ...weak.extra, ...strong.extra },
    pageBroken: weak.pageBroken || strong.pageBroken,
  } as ErrorReport;
}

export function createSightings(room: WaitingRoom): Sightings {
  const objects = new WeakMap<object, Sighting>();
  const primitives = new Map<unknown, Sighting>();

  return {
    find(thrown) {
      const sighting = isObject(thrown) ? objects.get(thrown) : primitives.get(thrown);
      const capture = sighting?.capture;
      // Two failures may well throw equal strings, so those count as one only for a moment.
      const isCurrent =
        capture?.state === 'waiting' ||
        (capture?.state === 'handed-on' &&
          isObject(thrown) &&
          Date.now() - capture.event.timestamp < SAME_FAILURE_MS);
      return isCurrent ? sighting : undefined;
    },

    remember(thrown, sighting) {
      if (primitives.size > MAX_PRIMITIVES) primitives.clear();
      (isObject(thrown) ? objects : primitives).set(thrown as object, sighting);
    },

    withdrawEchoes(exception, hasComponentStack) {
      for (const capture of room.captures.values()) {
        const { source, exceptions } = capture.event as ErrorReport;
        const mayBeEcho = capture.isEcho || (source === 'onerror' && hasComponentStack);
        const other = mayBeEcho && exceptions[0]!;
        if (other && other.message === exception.message && siteOf(other) === siteOf(exception)) {
          room.withdraw(capture);
        }
      }
    },
  };
}
