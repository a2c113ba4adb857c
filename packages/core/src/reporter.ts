import type { CaptureOptions, Client, EventInput, Options } from './contract';
import type { ErrorReport, EventBase, FirebreakEvent } from './events';
import { toExceptions } from './exceptions';
import { filterReason } from './filters';
import type { Guard } from './guard';
import { newId } from './ids';
import type { Intake } from './intake';
import type { Ledger } from './ledger';
import type { Platform } from './platform';
import { mergeSameFailure } from './same-failure';
import type { Scope } from './scope';
import { snapshot } from './snapshot';
import { frameLines, throwSite } from './throw-site';

/** What only the window's error listener knows. */
export interface ListenerOptions extends CaptureOptions {
  /** A frame for the position that the browser reported, used when the value has no stack. */
  origin?: string;
  isEcho?: boolean;
}

type ErrorListener = Parameters<Client['onError']>[0];

/** The part of a capture that blocks its caller. Each returns the id of the event, if one is kept. */
export interface Reporter {
  listeners: Set<ErrorListener>;
  reportError: (thrown: unknown, options?: ListenerOptions) => string | undefined;
  reportEvent: (input: EventInput) => string | undefined;
}

export function createReporter(
  options: Options,
  platform: Platform,
  ledger: Ledger,
  guard: Guard,
  intake: Intake,
  scope: Scope,
  sessionId: string,
): Reporter {
  const listeners = new Set<ErrorListener>();
  let lastThrown: unknown;

  function withScope<Event extends FirebreakEvent>(
    event: Event,
    { id, timestamp }: Partial<EventBase>,
  ): Event {
    const { user, tags, contexts } = scope.state;
    return {
      ...event,
      id,
      timestamp: timestamp ?? Date.now(),
      sessionId,
      release: options.release,
      environment: options.environment,
      url: snapshot(platform.url?.()),
      user,
      tags: event.tags ? { ...tags, ...event.tags } : tags,
      contexts,
    };
  }

  function reportError(thrown: unknown, given?: ListenerOptions): string | undefined {
    const { level = 'error', source = 'manual', handled = true, ...details } = given ?? {};
    const { category, boundary, fingerprint, tags, componentStack, extra, origin, isEcho } =
      details;
    const report = snapshot({
      level,
      source,
      handled,
      category,
      boundary,
      fingerprint,
      tags,
      componentStack,
      extra,
    }) as ErrorReport;
    const [first] = (report.exceptions = toExceptions(thrown));
    if (origin && !frameLines(first).length) first.stack = origin;
    const key = scope.version + JSON.stringify(report);
    const repeated = intake.waiting.get(key);
    const frames = repeated ? [] : frameLines(first);
    const site = repeated?.site ?? throwSite(first, frames);

    const reason = !repeated && filterReason(first, frames, options);
    if (reason) return void ledger.drop(reason);
    // Looking through the queue is kept off the path of a loop of plain captures.
    const twin =
      (source !== 'manual' || thrown === lastThrown) &&
      mergeSameFailure(intake.waiting, report, thrown, site);
    lastThrown = thrown;
    if (twin) return twin.event.id;

    const counting = intake.waiting.get(key);
    if (!counting) for (const listener of listeners) guard.run(() => listener(report));
    if (Math.random() >= (options.sampleRate ?? 1)) return void ledger.drop('sampled');
    if (counting) {
      (counting.event as ErrorReport).count++;
      counting.thrown = thrown;
      return counting.event.id;
    }

    const event = withScope(
      { ...report, type: 'error', count: 1, breadcrumbs: scope.breadcrumbs },
      details,
    );
    intake.add({ key, event, site, thrown, isEcho });
    return event.id;
  }

  function reportEvent(input: EventInput): string | undefined {
    const event = withScope(snapshot(input) as FirebreakEvent, input);
    intake.add({ key: newId(), event, site: event.type });
    return event.id;
  }

  return { listeners, reportError, reportEvent };
}
