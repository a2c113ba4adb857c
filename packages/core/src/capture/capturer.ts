import type {
  CaptureOptions,
  Client,
  ErrorReport,
  EventBase,
  EventInput,
  FirebreakEvent,
} from '../model';
import { frameLines, MAX_TEXT, newId, snapshot, truncate, type ClientContext } from '../support';
import { createRepeatKeys } from './repeat-key';
import { mergeSameFailure } from './same-failure';
import type { Scope } from './scope';
import { toExceptions } from './thrown/exceptions';
import type { WaitingRoom } from './waiting-room';

/** What only the window's error listener knows. */
export interface ListenerOptions extends CaptureOptions {
  /** A frame for the position that the browser reported, used when the value has no stack. */
  origin?: string;
  isEcho?: boolean;
}

type ErrorListener = Parameters<Client['onError']>[0];

/** The part of a capture that blocks its caller, so it does little. Each returns the event id. */
export interface Capturer {
  onError: Client['onError'];
  /** Calls `catchUp` just before an error takes the breadcrumbs. */
  beforeError: (catchUp: () => void) => void;
  /** Whether a listener is running. It may queue other events, which start no loop. */
  isNotifying: () => boolean;
  captureError: (thrown: unknown, options?: ListenerOptions) => string;
  captureEvent: (input: EventInput) => string;
}

/** Only known options, since others would get past the scrubber. `extra` takes what room is left. */
function copyDetails(options: CaptureOptions): Partial<ErrorReport> {
  const { level, source, handled, category, boundary, fingerprint, tags, componentStack, extra } =
    options;
  return snapshot({
    level,
    source,
    handled,
    category,
    boundary,
    fingerprint,
    tags,
    componentStack,
    extra,
  });
}

export function createCapturer(
  { options, platform, barrier, sessionId }: ClientContext,
  scope: Scope,
  room: WaitingRoom,
  isWanted: (event: ErrorReport) => boolean,
): Capturer {
  const listeners = new Set<ErrorListener>();
  const repeatKey = createRepeatKeys();
  let catchUp: (() => void) | undefined;
  let lastThrown: unknown;
  let isNotifying = false;

  function notify(event: ErrorReport): void {
    if (!isWanted(event)) return;
    isNotifying = true;
    listeners.forEach((listener) => barrier.run(() => listener(event)));
    isNotifying = false;
  }

  function addScope(
    key: string,
    event: Partial<FirebreakEvent>,
    given?: Partial<EventBase>,
  ): FirebreakEvent {
    const { user, tags, contexts } = scope.state;
    const url = platform.url?.();
    // An object of the app's, passed as the options, may have an `id` of its own.
    event.id = given?.id && /^[\da-f]{32}$/.test(given.id) ? given.id : room.idFor(key);
    event.timestamp = given?.timestamp ?? Date.now();
    event.sessionId = sessionId;
    event.release = options.release;
    event.environment = options.environment;
    event.url = url && truncate(url, MAX_TEXT);
    event.user = user;
    event.tags = event.tags ? { ...tags, ...event.tags } : tags;
    event.contexts = contexts;
    return event as FirebreakEvent;
  }

  function captureError(thrown: unknown, given?: ListenerOptions): string {
    const exceptions = toExceptions(thrown);
    const first = exceptions[0];
    if (given?.origin && !frameLines(first).length) first.stack = given.origin;
    const details = given && copyDetails(given);

    // Looking through the queue is kept off the path of a loop of plain captures.
    const twin =
      (details?.source || thrown === lastThrown) &&
      mergeSameFailure(room.captures, { ...details, exceptions }, thrown);
    lastThrown = thrown;
    if (twin) {
      if (listeners.size) notify(twin.event as ErrorReport);
      return twin.event.id;
    }

    const key = repeatKey(scope.version, exceptions, details, given?.isEcho);
    const sources = [details?.source ?? 'manual'];
    const repeated = room.captures.get(key);
    if (repeated) {
      (repeated.event as ErrorReport).count++;
      repeated.thrown = thrown;
      repeated.sources = sources;
      return repeated.event.id;
    }

    catchUp?.();
    const { breadcrumbs } = scope;
    const event = addScope(
      key,
      {
        type: 'error',
        level: 'error',
        source: 'manual',
        handled: true,
        count: 1,
        exceptions,
        breadcrumbs,
        ...details,
      },
      given,
    ) as ErrorReport;
    if (listeners.size) notify(event);
    room.add({ key, event, rank: 'unscreened', thrown, sources, isEcho: given?.isEcho });
    return event.id;
  }

  function captureEvent(input: EventInput): string {
    // An error without its exceptions would hold up the idle step for ever.
    if ((input.type as string) === 'error') throw new TypeError('Use captureException');
    const key = newId();
    const event = addScope(key, snapshot(input), input);
    room.add({ key, event, rank: 'unscreened' });
    return event.id;
  }

  return {
    onError(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    beforeError: (callback) => (catchUp = callback),
    isNotifying: () => isNotifying,
    captureError,
    captureEvent,
  };
}
