import type { FirebreakEvent, ScrubOptions } from '../../model';
import { scrubEvent, scrubText } from './scrub';

const MAX_REMEMBERED = 300;

/** Scrubs a client's events. They share their URL, breadcrumbs and frames, which it scrubs once. */
export function createScrubber(options: ScrubOptions): (event: FirebreakEvent) => FirebreakEvent {
  const scrubbed = new Map<string, string>();

  function recall(text: string): string {
    if (scrubbed.size > MAX_REMEMBERED) scrubbed.clear();
    const result = scrubbed.get(text) ?? scrubText(text, options);
    scrubbed.set(text, result);
    return result;
  }

  function mask(text: string): string {
    const framesAt = text.indexOf('\n    at ');
    // None of our rules reaches from a message into the frames, but a pattern of the app's may.
    if (framesAt < 0 || options.patterns) return recall(text);
    return recall(text.slice(0, framesAt)) + recall(text.slice(framesAt));
  }

  return (event) => scrubEvent(event, options, mask);
}
