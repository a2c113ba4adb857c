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
  retractEcho: (frame: string) => void;
  retractRejection: (reason: unknown) => void;
}

const siteOf = (exception: Exception): string => throwSite(exception, frameLines(exception));

const isAlike = (one: Exception, other: Exception): boolean =>
  one.message === other.message && siteOf(one) === siteOf(other);

/** What two ways knew of one failure. A boundary or a listener knows more than a manual capture. */
export function mergeReports(known: Partial<ErrorReport>, more: Partial<ErrorReport>): ErrorReport {
  const [weak, strong] = (more.source ?? 'manual') === 'manual' ? [more, known] : [known, more];
  const hasExtra = weak.extra || strong.extra;
  return {
    ...weak,
    ...strong,
    tags: { ...weak.tags, ...strong.tags },
    extra: hasExtra && { ...weak.extra, ...strong.extra },
    inputs: strong.inputs ?? weak.inputs,
    pageBroken: weak.pageBroken || strong.pageBroken,
  } as ErrorReport;
}

/**
 * By the same way again, a value is another failure. But what an integration such as a query cache
 * reported stays one failure, however many boundaries it then reaches.
 */
export function isSameFailure({ capture, ways }: Sighting, way: string): boolean {
  const isFromIntegration = capture.hold && !capture.isEcho && ways[0] !== 'unhandledrejection';
  return isFromIntegration ? way !== ways[0] : !ways.includes(way);
}

function isCurrent({ state, event }: WaitingCapture, thrown: unknown): boolean {
  if (state !== 'handed-on') return state === 'waiting';
  // Two failures may well throw equal strings, so those count as one only for a moment.
  return isObject(thrown) && Date.now() - event.timestamp < SAME_FAILURE_MS;
}

export function createSightings(room: WaitingRoom): Sightings {
  const objects = new WeakMap<object, Sighting>();
  const primitives = new Map<unknown, Sighting>();

  function find(thrown: unknown): Sighting | undefined {
    const sighting = isObject(thrown) ? objects.get(thrown) : primitives.get(thrown);
    return sighting && isCurrent(sighting.capture, thrown) ? sighting : undefined;
  }

  return {
    find,

    remember(thrown, sighting) {
      if (primitives.size > MAX_PRIMITIVES) primitives.clear();
      if (isObject(thrown)) objects.set(thrown, sighting);
      else primitives.set(thrown, sighting);
    },

    withdrawEchoes(exception, hasComponentStack) {
      for (const capture of room.captures.values()) {
        const { source, exceptions } = capture.event as ErrorReport;
        const mayBeEcho = capture.isEcho || (source === 'onerror' && hasComponentStack);
        if (mayBeEcho && isAlike(exceptions[0]!, exception)) room.withdraw(capture);
      }
    },

    retractEcho(frame) {
      for (const capture of room.captures.values()) {
        const { exceptions } = capture.event as ErrorReport;
        if (capture.hold && exceptions[0]!.stack === frame) room.withdraw(capture);
      }
    },

    retractRejection(reason) {
      const sighting = find(reason);
      if (!sighting) return;
      const { capture, ways } = sighting;
      const event = capture.event as ErrorReport;
      if (capture.state !== 'waiting' || event.source !== 'unhandledrejection') return;
      const wasReportedByHandler = ways.length > 1;
      if (wasReportedByHandler) capture.event = { ...event, source: 'manual', handled: true };
      else if (event.count > 1) event.count--;
      else room.withdraw(capture);
    },
  };
}
