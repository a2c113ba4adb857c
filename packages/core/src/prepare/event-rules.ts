import type { Capture } from '../capture';
import { occurrences, type ErrorReport, type FirebreakEvent } from '../model';
import { frameLines, throwSite, type ClientContext } from '../support';
import { categorize } from './categorize';
import { filterReason } from './filters';
import { scrubEvent } from './scrub/scrub';

/** What the app's options say about each event. Whatever they turn away is counted. */
export interface EventRules {
  /** Asks the filters, and counts nothing. */
  isWanted: (event: ErrorReport) => boolean;
  /** Gives the throw site, unless the event is filtered out. */
  screen: (event: FirebreakEvent) => string | undefined;
  /** How many of the event's occurrences are kept. */
  sample: (event: FirebreakEvent) => number;
  /** The event as it may be stored and sent. */
  finish: (capture: Capture, id: string, count: number) => FirebreakEvent | undefined;
}

const copyJson = (event: FirebreakEvent): FirebreakEvent =>
  JSON.parse(JSON.stringify(event)) as FirebreakEvent;

export function createEventRules({ options, platform, barrier, drop }: ClientContext): EventRules {
  const { scrub, beforeSend, sampleRate = 1 } = options;
  return {
    isWanted: ({ exceptions: [first] }) => !filterReason(first!, frameLines(first!), options),

    screen(event) {
      if (event.type !== 'error') return event.type ?? '';
      const exception = event.exceptions[0]!;
      const frames = frameLines(exception);
      const reason = filterReason(exception, frames, options);
      if (!reason) return throwSite(exception, frames);
      drop(reason, event.count);
    },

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
        const event = { ...captured, id };
        if (event.type === 'error') {
          const { name, message } = event.exceptions[0]!;
          event.count = count;
          event.category ??= categorize(`${name}: ${message}`);
          platform.enrich?.(event);
        }
        const scrubbed = scrub === false ? event : scrubEvent(event, Object(scrub) as object);
        if (!beforeSend) return scrubbed;
        // Copies both ways: events share their scope, and the hook may keep what it returns.
        const result = beforeSend(copyJson(scrubbed), { thrown });
        return result?.type ? copyJson({ ...result, id }) : result;
      });
      if (finished?.type) return finished;
      drop(beforeSend ? 'before-send' : 'internal', count);
    },
  };
}
