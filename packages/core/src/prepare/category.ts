import type { CapturedReport } from '../capture';
import type { ClientContext } from '../support';
import { categorize } from './categorize';

/** How the engines say that a response was cut off after its headers. */
const CUT_OFF = /^(network error|Error in input stream)$/;

/** A crawler's errors are noise whatever they are, so 'bot' overrules even the caller. */
export function categoryOf(
  event: CapturedReport,
  { platform, options }: ClientContext,
): string | undefined {
  const { category, request, exceptions, whileLeaving } = event;
  const ofPage = platform.categorize?.(event, options);
  if (ofPage === 'bot') return ofPage;
  const [own, ofCause] = exceptions.map(({ name, message }) => categorize(`${name}: ${message}`));
  // Some clients wrap the browser's AbortError in an error of their own.
  const ofRequest = request && (request.status ? 'http' : (own ?? ofCause ?? 'network'));
  const found = category ?? ofPage ?? ofRequest ?? own;
  if (!whileLeaving) return found;
  const gotNoAnswer = /^(network|chunk-load)$/.test(found ?? ofCause ?? '');
  return gotNoAnswer || CUT_OFF.test(exceptions[0]!.message) ? 'cancelled' : found;
}
