import type {
  ErrorReport,
  EventInput,
  FirebreakEvent,
  IntegrationOptions,
  PageFacts,
} from '../model';
import {
  attempt,
  frameLines,
  MAX_TEXT,
  newId,
  read,
  snapshot,
  truncate,
  type ClientContext,
} from '../support';
import { isControlFlow } from './control-flow';
import { createRepeatKeys } from './repeat-key';
import { createSightings, mergeReports, type Sighting } from './same-failure';
import type { Scope } from './scope';
import { originOf, unwrapEvent } from './thrown/dom-events';
import { toExceptions } from './thrown/exceptions';
import { findRequest } from './thrown/failed-request';
import type { WaitingRoom } from './waiting-room';

/** Time for a late handler to take a rejection, or for a failed query to reach a boundary. */
const HOLD_MS = 1000;

/** The part of a capture that blocks its caller, so it does little. Captures return the event id. */
export interface Capturer {
  /** `callSite` is asked for only if a value that is captured by hand has no stack. */
  captureError: (
    thrown: unknown,
    options: IntegrationOptions | undefined,
    callSite: () => string,
  ) => string;
  captureEvent: (input: EventInput & Pick<IntegrationOptions, 'ofPage'>) => string;
  /** The rejection with this reason has been handled after all. */
  retractRejection: (reason: unknown) => void;
  pageFacts: () => PageFacts;
}

/** Only known options, since others would get past the scrubber. `extra` takes what room is left. */
function copyDetails(options: IntegrationOptions): Partial<ErrorReport> {
  const { level, source, handled, pageBroken, category, boundary, request, traceId } = options;
  const { fingerprint, tags, componentStack, extra } = options;
  return snapshot({
    level,
    source,
    handled,
    pageBroken,
    category,
    boundary,
    request,
    traceId,
    fingerprint,
    tags,
    componentStack,
    extra,
  });
}

/**
 * By the same way again, a value is another failure. But what an integration such as a query cache
 * reported stays one failure, however many boundaries it then reaches.
 */
function isSameFailure({ capture, ways }: Sighting, way: string): unknown {
  const isIntegrations = capture.hold && !capture.isEcho && ways[0] !== 'unhandledrejection';
  return isIntegrations ? way !== ways[0] : !ways.includes(way);
}

export function createCapturer(
  { options, platform, sessionId }: ClientContext,
  scope: Scope,
  room: WaitingRoom,
  notify: (error: ErrorReport) => void,
): Capturer {
  const repeatKey = createRepeatKeys();
  const sightings = createSightings(room);

  function pageFacts(): PageFacts {
    const { release, environment } = options;
    const url = platform.url?.();
    return { sessionId, release, environment, url: url && truncate(url, MAX_TEXT), ...scope.state };
  }

  function toEvent(
    key: string,
    own: Partial<FirebreakEvent>,
    given?: IntegrationOptions,
  ): FirebreakEvent {
    const event = { ...own, ...pageFacts(), ...given?.ofPage };
    if (own.tags) event.tags = { ...event.tags, ...own.tags };
    // An object of the app's, passed as the options, may have an `id` of its own.
    event.id = given?.id && /^[\da-f]{32}$/.test(given.id) ? given.id : room.idFor(key);
    event.timestamp = given?.timestamp ?? Date.now();
    return event as FirebreakEvent;
  }

  /** Once the capture has been handed on, what is learned later reaches only the listeners. */
  function addWay({ capture, ways }: Sighting, way: string, more: Partial<ErrorReport>): void {
    ways.push(way);
    // A loader's query fails while the address is still that of the page being left.
    if (more.tags?.route) more.url = pageFacts().url;
    const merged = mergeReports(capture.event as ErrorReport, more);
    const isWaiting = capture.state === 'waiting';
    if (isWaiting) capture.event = merged;
    if (!(isWaiting && capture.hold)) notify(merged);
  }

  /** The caller's own word on the request or the trace stands. */
  function withRequest(
    thrown: unknown,
    given?: IntegrationOptions,
  ): IntegrationOptions | undefined {
    const breadcrumbs = scope.currentBreadcrumbs();
    const find = (value: unknown) => attempt(() => findRequest(value, breadcrumbs));
    const found = find(thrown) ?? find(read(thrown, 'cause'));
    return found ? { ...found, ...given } : given;
  }

  const captureError: Capturer['captureError'] = (value, given, callSite) => {
    const thrown = unwrapEvent(value);
    if (isControlFlow(thrown)) return newId();
    const exceptions = toExceptions(thrown);
    const first = exceptions[0];
    if (first.props ?? exceptions[1]) given = withRequest(thrown, given);
    const details = given && copyDetails(given);
    const way = given?.via ?? details?.source ?? 'manual';
    const origin = given?.origin ?? (value !== thrown && attempt(() => originOf(value!)));
    if (origin && !frameLines(first).length) first.stack = origin;
    if (!first.stack && way === 'manual') first.stack = given?.callSite ?? callSite();

    if (details?.source) sightings.withdrawEchoes(first, !!details.componentStack);
    const sighting = sightings.find(thrown);
    if (sighting && isSameFailure(sighting, way)) {
      if (!given?.isEcho) addWay(sighting, way, { ...details });
      return sighting.capture.event.id;
    }

    const key = repeatKey(scope.version, exceptions, details, given?.isEcho || given?.ofPage);
    let capture = room.captures.get(key);
    if (capture) (capture.event as ErrorReport).count++;
    else {
      const own: Partial<ErrorReport> = {
        type: 'error',
        level: 'error',
        source: 'manual',
        handled: true,
        count: 1,
        exceptions,
        breadcrumbs: scope.currentBreadcrumbs(),
        ...details,
      };
      const announce = (): void => notify(capture!.event as ErrorReport);
      const isHeld = given?.via ?? (given?.isEcho || way === 'unhandledrejection');
      capture = room.add({
        key,
        event: toEvent(key, own, given),
        isEcho: given?.isEcho,
        hold: isHeld ? { until: Date.now() + HOLD_MS, onEnd: announce } : undefined,
      });
      if (!isHeld) announce();
    }
    capture.thrown = thrown;
    sightings.remember(thrown, { capture, ways: [way] });
    return capture.event.id;
  };

  return {
    captureError,
    pageFacts,

    captureEvent({ ofPage, ...input }) {
      // An error without its exceptions would hold up the idle step for ever.
      if ((input.type as string) === 'error') throw new TypeError('Use captureException');
      const key = newId();
      const event = toEvent(key, snapshot(input), { ...input, ofPage });
      return room.add({ key, event }).event.id;
    },

    retractRejection(reason) {
      const { capture, ways } = sightings.find(unwrapEvent(reason)) ?? {};
      const event = capture?.event as ErrorReport;
      if (capture?.state !== 'waiting' || event.source !== 'unhandledrejection') return;
      // The late handler has reported it.
      if (ways![1]) capture.event = { ...event, source: 'manual', handled: true };
      else if (!--event.count) room.withdraw(capture);
    },
  };
}
