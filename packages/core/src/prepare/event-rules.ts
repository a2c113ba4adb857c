import type { Capture, CapturedReport } from '../capture';
import { occurrences, type ErrorReport, type Exception, type FirebreakEvent } from '../model';
import { frameLines, throwSite, withoutOurWrappers, type ClientContext } from '../support';
import { categoryOf } from './category';
import { filterReason } from './filters';
import { createScrubber } from './scrub/scrubber';

/** What the app's options say about each event. Whatever they turn away is counted. */
export interface EventRules {
  /** The error with its category, unless the filters turn it away. Counts nothing. */
  preview: (event: ErrorReport) => ErrorReport | undefined;
  scrub: <Value extends object>(value: Value) => Value;
  /** Gives the throw site, unless the event is filtered out. */
  screen: (event: FirebreakEvent) => string | undefined;
  isThirdParty: (event: FirebreakEvent) => boolean;
  /** How many of the event's occurrences are kept. */
  sample: (event: FirebreakEvent) => number;
  /** The event as it may be stored and sent. */
  finish: (capture: Capture, id: string, count: number) => FirebreakEvent | undefined;
}

const copyJson = (event: FirebreakEvent): FirebreakEvent =>
  JSON.parse(JSON.stringify(event)) as FirebreakEvent;

const withOwnFrames = (exception: Exception): Exception => ({
  ...exception,
  stack: exception.stack && withoutOurWrappers(exception.stack),
});

export function createEventRules(context: ClientContext): EventRules {
  const { options, platform, barrier, drop, warnOnce } = context;
  const { beforeSend, sampleRate = 1 } = options;

  const scrubber = createScrubber(typeof options.scrub === 'object' ? options.scrub : {});

  function scrub<Value extends object>(value: Value): Value {
    return options.scrub === false ? value : (scrubber(value as FirebreakEvent) as Value);
  }

  const withCategory = (event: ErrorReport): CapturedReport => ({
    ...event,
    category: categoryOf(event, context),
    whileLeaving: undefined,
  });

  function askBeforeSend(event: FirebreakEvent, thrown: unknown): FirebreakEvent | undefined {
    try {
      // Copies both ways: events share their scope, and the hook may keep what it returns.
      const result = beforeSend!(copyJson(event), { thrown });
      if (result?.type) return copyJson({ ...result, id: event.id });
      // Through the barrier, where a promise that rejects does no harm.
      if (barrier.run(() => result) !== null) {
        warnOnce(
          'beforeSend must return the event or null, and not be async. It dropped a report.',
        );
      }
    } catch (fault) {
      warnOnce('beforeSend threw, which dropped a report.', fault);
    }
  }

  return {
    scrub,

    preview(event) {
      const first = event.exceptions[0]!;
      return filterReason(first, frameLines(first), options) ? undefined : withCategory(event);
    },

    screen(event) {
      if (event.type !== 'error') return event.type ?? '';
      const exception = event.exceptions[0]!;
      const frames = frameLines(exception);
      const reason = filterReason(exception, frames, options);
      if (!reason) return throwSite(exception, frames);
      drop(reason, event.count);
    },

    isThirdParty: (event) =>
      event.type === 'error' && !event.handled && categoryOf(event, context) === 'third-party',

    sample(event) {
      const count = occurrences(event);
      if (event.type !== 'error' || sampleRate === 1) return count;
      let kept = 0;
      for (let left = count; left > 0; left--) if (Math.random() < sampleRate) kept++;
      if (kept < count) drop('sampled', count - kept);
      return kept;
    },

    /** An event that fails here is dropped, since the failure may have been in its redaction. */
    finish({ event: captured, thrown }, id, count) {
      const finished = barrier.run(() => {
        const event = captured.type === 'error' ? withCategory(captured) : { ...captured };
        event.id = id;
        if (event.type === 'error') {
          event.count = count;
          event.exceptions = event.exceptions.map(withOwnFrames);
          platform.enrich?.(event);
        }
        return beforeSend ? askBeforeSend(scrub(event), thrown) : scrub(event);
      });
      if (finished?.type) return finished;
      drop(beforeSend ? 'before-send' : 'internal', count);
    },
  };
}
