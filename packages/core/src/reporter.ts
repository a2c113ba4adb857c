import type { CaptureOptions, Client, EventInput, Options } from './contract';
import type { ErrorReport, EventBase, Exception, FirebreakEvent } from './events';
import { toExceptions } from './exceptions';
import { filterReason } from './filters';
import type { Guard } from './guard';
import { newId } from './ids';
import type { Intake } from './intake';
import type { Platform } from './platform';
import { createRepeatKeys } from './repeat-key';
import { mergeSameFailure } from './same-failure';
import type { Scope } from './scope';
import { MAX_TEXT, snapshot, truncate } from './snapshot';
import { frameLines } from './throw-site';

/** What only the window's error listener knows. */
export interface ListenerOptions extends CaptureOptions {
  /** A frame for the position that the browser reported, used when the value has no stack. */
  origin?: string;
  isEcho?: boolean;
}

type ErrorListener = Parameters<Client['onError']>[0];

/** The part of a capture that blocks its caller, so it does little. Each returns the event id. */
export interface Reporter {
  listeners: Set<ErrorListener>;
  /** Whether a listener is running. It may queue other events, which start no loop. */
  isNotifying: () => boolean;
  reportError: (thrown: unknown, options?: ListenerOptions) => string;
  reportEvent: (input: EventInput) => string;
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

export function createReporter(
  options: Options,
  platform: Platform,
  guard: Guard,
  intake: Intake,
  scope: Scope,
  sessionId: string,
): Reporter {
  const listeners = new Set<ErrorListener>();
  const repeatKey = createRepeatKeys();
  let lastThrown: unknown;
  let isNotifying = false;

  function notify(event: ErrorReport, first: Exception): void {
    if (filterReason(first, frameLines(first), options)) return;
    isNotifying = true;
    listeners.forEach((listener) => guard.run(() => listener(event)));
    isNotifying = false;
  }

  /** The id is left to the intake, unless the caller has promised one. */
  function addScope(event: Partial<FirebreakEvent>, given?: Partial<EventBase>): FirebreakEvent {
    const { user, tags, contexts } = scope.state;
    const url = platform.url?.();
    // An object of the app's, passed as the options, may have an `id` of its own.
    event.id = given?.id && /^[\da-f]{32}$/.test(given.id) ? given.id : '';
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

  function reportError(thrown: unknown, given?: ListenerOptions): string {
    const exceptions = toExceptions(thrown);
    const first = exceptions[0];
    if (given?.origin && !frameLines(first).length) first.stack = given.origin;
    const details = given && copyDetails(given);

    // Looking through the queue is kept off the path of a loop of plain captures.
    const twin =
      (details?.source || thrown === lastThrown) &&
      mergeSameFailure(intake.waiting, { ...details, exceptions }, thrown);
    lastThrown = thrown;
    if (twin) {
      if (listeners.size) notify(twin.event as ErrorReport, first);
      return twin.event.id;
    }

    const key = repeatKey(scope.version, exceptions, details, given?.isEcho);
    const sources = [details?.source ?? 'manual'];
    const repeated = intake.waiting.get(key);
    if (repeated) {
      (repeated.event as ErrorReport).count++;
      repeated.thrown = thrown;
      repeated.sources = sources;
      return repeated.event.id;
    }

    scope.refresh?.();
    const { breadcrumbs } = scope;
    const event = addScope(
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
    if (listeners.size) notify(event, first);
    intake.add({ key, event, rank: 0, thrown, sources, isEcho: given?.isEcho });
    return event.id;
  }

  function reportEvent(input: EventInput): string {
    // An error without its exceptions would hold up the idle step for ever.
    if ((input.type as string) === 'error') throw new TypeError('Use captureException');
    const event = addScope(snapshot(input), input);
    intake.add({ key: newId(), event, rank: 0 });
    return event.id;
  }

  return { listeners, isNotifying: () => isNotifying, reportError, reportEvent };
}
