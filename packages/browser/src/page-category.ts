import type { ErrorReport, Options } from '@firebreak/core';
import { isThirdParty } from './third-party';

/** Chromium and Firefox name the method; Safari gives only the DOMException's stock text. */
const MOVED_NODE = /removeChild|insertBefore|object can not be found/;
/** The marks that Google's and Microsoft's translators leave. */
const TRANSLATED = 'html[class*=translated-],font>font,[_msttexthash]';
/** Outlook's link scanner passes for Chrome, but leaves this rejection on the pages that it opens. */
const MAIL_SCANNER = /^Object Not Found Matching Id:/;

/** The categories that only the browser can tell. */
export function pageCategory(report: ErrorReport, options: Options): string | undefined {
  const { message } = report.exceptions[0]!;
  if (MAIL_SCANNER.test(message)) return 'bot';
  if (/^Script error\.?$/.test(message)) return 'cross-origin';
  if (isThirdParty(report, options)) return 'third-party';
  if (MOVED_NODE.test(message) && globalThis.document?.querySelector(TRANSLATED))
    return 'translation';
}
