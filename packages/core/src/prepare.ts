import { categorize } from './categorize';
import type { Options } from './contract';
import type { FirebreakEvent } from './events';
import type { Guard } from './guard';
import type { Capture } from './intake';
import { occurrences, type Ledger } from './ledger';
import type { Platform } from './platform';
import { scrubEvent } from './scrub';

const copyJson = (event: FirebreakEvent): FirebreakEvent =>
  JSON.parse(JSON.stringify(event)) as FirebreakEvent;

/** The idle-time work on a capture. An event that fails any step is dropped, not sent unredacted. */
export function createPrepare(
  { scrub, beforeSend }: Options,
  platform: Platform,
  ledger: Ledger,
  guard: Guard,
): (capture: Capture) => FirebreakEvent | undefined {
  return ({ event, thrown }) => {
    const prepared = guard.run(() => {
      if (event.type === 'error') {
        const [first] = event.exceptions;
        event.category ??= categorize(`${first?.name}: ${first?.message}`);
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
  };
}
