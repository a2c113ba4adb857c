import type { ErrorReport } from '@firebreak/core';
import { formatDuration, formatValue } from '../format/values';
import { extraOf, numberIn } from './extra';
import type { Hint } from './hint';

/** What a reader that keeps events may know from those before and after. */
export interface Aftermath {
  /** It shows the error that came before. */
  hasCause?: boolean;
  recovered?: boolean;
}

const sentences = (...parts: unknown[]): string => parts.filter(Boolean).join(' ');

const CRASH_REASONS = new Map<unknown, string>([
  ['oom', 'The browser says that it ran out of memory.'],
  ['unresponsive', 'The browser says that it was closed for not responding.'],
]);

function describeHeap(memory: unknown): string | undefined {
  const last: unknown = Array.isArray(memory) ? memory.at(-1) : undefined;
  const [used, limit] = [numberIn(last, 'heapBytes'), numberIn(last, 'heapLimitBytes')];
  if (!used || !limit) return undefined;
  const heap = `The heap was at ${Math.round(used / 1e6)} of ${Math.round(limit / 1e6)} MB`;
  return used > limit / 2
    ? `${heap}, well on its way to the limit, which points to a leak.`
    : `${heap} at the last sample. A sudden allocation, images and canvases would not show in it.`;
}

function explainTabCrash(event: ErrorReport): Hint {
  const { reason, frozen, reporter, memory } = extraOf(event);
  const ageMs = numberIn(event.extra, 'ageMs');
  const isCertain = reporter === 'browser' || CRASH_REASONS.has(reason);
  return {
    title: `The tab died${ageMs === undefined ? '' : ` after ${formatDuration(ageMs)}`}`,
    text: sentences(
      reporter === 'browser'
        ? 'The browser itself reported this, so there is no user and there are no breadcrumbs.'
        : 'The page was on show and never closed. A later page sent this, with what the dead one had noted.',
      CRASH_REASONS.get(reason),
      frozen === true &&
        'It was frozen at the end, so look for an endless loop after the last breadcrumb.',
      describeHeap(memory),
      !isCertain &&
        'A power cut or a killed browser looks the same, so go by how often it happens.',
    ),
  };
}

function explainFreeze(event: ErrorReport): Hint {
  const { interaction, script } = extraOf(event);
  const duration = formatDuration(numberIn(event.extra, 'durationMs') ?? 0);
  return {
    title: `The page froze for ${duration}`,
    text: sentences(
      'A script kept the main thread, so the page took no input.',
      interaction && `The last interaction was ${formatValue(interaction)}.`,
      script
        ? 'The stack shows the function that the long task began in. The slow part may be anything that it calls.'
        : 'The browser did not name the script, so start from the last breadcrumbs.',
    ),
  };
}

function explainBlankScreen(event: ErrorReport, { hasCause, recovered }: Aftermath): Hint {
  const duration = formatDuration(numberIn(event.extra, 'durationMs') ?? 0);
  const { errorId } = extraOf(event);
  const cause = errorId
    ? `The error ${formatValue(errorId)} came just before it.`
    : 'No error came before it, so look for a request or a Suspense that never ends, or a route that renders nothing.';
  return {
    title: `The page showed nothing for at least ${duration}`,
    text: sentences(
      recovered && 'Its content came back later.',
      hasCause ? 'This error came just before it:' : cause,
    ),
  };
}

const EXPLAINERS = new Map<unknown, typeof explainBlankScreen>([
  ['tab-crash', explainTabCrash],
  ['freeze', explainFreeze],
  ['blank-screen', explainBlankScreen],
]);

/** These throw nothing, and so have no message to speak for them. */
export const isSilentFailure = ({ category }: ErrorReport): boolean => EXPLAINERS.has(category);

export const explainSilentFailure = (event: ErrorReport, aftermath: Aftermath): Hint | undefined =>
  EXPLAINERS.get(event.category)?.(event, aftermath);
