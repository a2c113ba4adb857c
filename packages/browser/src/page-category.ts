/** Chromium and Firefox name the method; Safari gives only the DOMException's stock text. */
const MOVED_NODE = /removeChild|insertBefore|object can not be found/;
/** The marks that Google's and Microsoft's translators leave. */
const TRANSLATED = 'html[class*=translated-],font>font,[_msttexthash]';

/** The categories that only the browser can tell. */
export function pageCategory(message = ''): string | undefined {
  if (/^Script error\.?$/.test(message)) return 'cross-origin';
  if (MOVED_NODE.test(message) && globalThis.document?.querySelector(TRANSLATED))
    return 'translation';
}
