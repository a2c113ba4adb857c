import type { ErrorReport, EventInput, IntegrationOptions, PageFacts } from '../model';
import { newId, snapshot, type ClientContext } from '../support';
import { createEventBase } from './event-base';
import { describeFailure, type Failure } from './failure';
import { createRepeatKeys } from './repeat-key';
import { createSightings, isSameFailure, mergeReports, type Sighting } from './same-failure';
import type { Scope } from './scope';
import { unwrapEvent } from './thrown/dom-events';
import type { CapturedReport, WaitingCapture, WaitingRoom } from './waiting-room';

/** Time for a late handler to take a rejection, or for a failed query to reach a boundary. */
const HOLD_MS = 1000;

/** The part of a capture that blocks its caller, so it does little. Captures return the event id. */
export interface Capturer {
  captureError: (
    thrown: unknown,
    options: IntegrationOptions | undefined,
    callSite: () => string,
  ) => string;
  captureEvent: (input: EventInput & Pick<IntegrationOptions, 'ofPage'>) => string;
  /** The rejection with this reason has been handled after all. */
  retractRejection: (reason: unknown) => void;
  /** A worker has reported the error that the window heard of at this frame. */
  retractEcho: (frame: string) => void;
  pageFacts: () => PageFacts;
}

export function createCapturer(
  context: ClientContext,
  scope: Scope,
  room: WaitingRoom,
  notify: (error: ErrorReport) => void,
): Capturer {
  const { pageFacts, toEvent } = createEventBase(context, scope, room);
  const repeatKey = createRepeatKeys();
  const sightings = createSightings(room);

  /** Once the capture has been handed on, what is learned later reaches only the listeners. */
  function addWay(
    { capture, ways }: Sighting,
    { way, details }: Failure,
    given?: IntegrationOptions,
  ): void {
    ways.push(way);
    const more = { ...details };
    if (given?.inputs) more.inputs = snapshot(given.inputs);
    // A loader's query fails while the address is still that of the page being left.
    if (more.tags?.route) more.url = pageFacts().url;
    const merged = mergeReports(capture.event as ErrorReport, more);
    const isWaiting = capture.state === 'waiting';
    if (isWaiting) capture.event = merged;
    // The end of a hold notifies the listeners.
    if (!isWaiting || !capture.hold) notify(merged);
  }

  function addCapture(key: string, failure: Failure, given?: IntegrationOptions): WaitingCapture {
    const own: Partial<CapturedReport> = {
      type: 'error',
      level: 'error',
      source: 'manual',
      handled: true,
      count: 1,
      exceptions: failure.exceptions,
      breadcrumbs: scope.currentBreadcrumbs(),
      inputs: given?.inputs && snapshot(given.inputs),
      whileLeaving: context.platform.isLeaving?.(),
      ...failure.details,
    };
    const isEcho = given?.isEcho;
    const capture = room.add({ key, event: toEvent(key, own, given), isEcho });
    const announce = (): void => notify(capture.event as ErrorReport);
    const mayLearnMore =
      given?.via || isEcho || given?.mayBeWorkers || failure.way === 'unhandledrejection';
    if (mayLearnMore) capture.hold = { until: Date.now() + HOLD_MS, onEnd: announce };
    else announce();
    return capture;
  }

  return {
    pageFacts,

    captureError(value, given, callSite) {
      const failure = describeFailure(value, given, callSite, scope);
      if (!failure) return newId();
      const { thrown, exceptions, details, way } = failure;
      if (details?.source) sightings.withdrawEchoes(exceptions[0], !!details.componentStack);

      const sighting = sightings.find(thrown);
      if (sighting && isSameFailure(sighting, way)) {
        if (!given?.isEcho) addWay(sighting, failure, given);
        return sighting.capture.event.id;
      }

      const key = repeatKey(scope.version, failure, given);
      const repeated = room.captures.get(key);
      if (repeated) (repeated.event as ErrorReport).count++;
      const capture = repeated ?? addCapture(key, failure, given);
      capture.thrown = thrown;
      sightings.remember(thrown, { capture, ways: [way] });
      return capture.event.id;
    },

    captureEvent({ ofPage, ...input }) {
      // An error without its exceptions would hold up the idle step for ever.
      if ((input.type as string) === 'error') throw new TypeError('Use captureException');
      const key = newId();
      const event = toEvent(key, snapshot(input), { ...input, ofPage });
      room.add({ key, event });
      return event.id;
    },

    retractRejection: (reason) => sightings.retractRejection(unwrapEvent(reason)),
    retractEcho: sightings.retractEcho,
  };
}
