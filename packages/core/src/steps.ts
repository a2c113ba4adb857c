import { categorize } from './categorize';
import type { Options } from './contract';
import type { FirebreakEvent } from './events';
import { filterReason } from './filters';
import type { Guard } from './guard';
import type { Steps } from './intake';
import { occurrences, type Ledger } from './ledger';
import type { Platform } from './platform';
import { scrubEvent } from './scrub';
import { frameLines, throwSite } from './throw-site';

const copyJson = (event: FirebreakEvent): FirebreakEvent =>
  JSON.parse(JSON.stringify(event)) as FirebreakEvent;

export function createSteps(
  options: Options,
  platform: Platform,
  ledger: Ledger,
  guard: Guard,
): Steps {
  const { scrub, beforeSend, sampleRate = 1 } = options;
  return {
    screen(event) {
      if (event.type !== 'error') return event.type ?? '';
      const exception = event.exceptions[0]!;
      const frames = frameLines(exception);
      const reason = filterReason(exception, frames, options);
      if (!reason) return throwSite(exception, frames);
      ledger.drop(reason, event.count);
    },

    sample(event) {
      if (event.type !== 'error' || sampleRate === 1) return true;
      const { count } = event;
      for (let left = count; left > 0; left--) if (Math.random() >= sampleRate) event.count--;
      if (event.count < count) ledger.drop('sampled', count - event.count);
      return event.count > 0;
    },

    /** An event that fails here is dropped, since the failure may have been in its redaction. */
    prepare({ event, thrown }) {
      const prepared = guard.run(() => {
        if (event.type === 'error') {
          const { name, message } = event.exceptions[0]!;
          event.category ??= categorize(`${name}: ${message}`);
          platform.enrich?.(event);
        }
        const scrubbed = scrub === false ? event : scrubEvent(event, Object(scrub) as object);
        if (!beforeSend) return scrubbed;
        // Copies both ways: events share their scope, and the hook may keep what it returns.
        const result = beforeSend(copyJson(scrubbed), { thrown });
        return result?.type ? copyJson({ ...result, id: event.id }) : result;
      });
      if (prepared?.type) return prepared;
      ledger.drop(beforeSend ? 'before-send' : 'internal', occurrences(event));
    },
  };
}
