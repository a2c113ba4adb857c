const PROBE_TIMEOUT_MS = 10_000;

/** The server's answer, or undefined when there is none that this page may read. */
async function ask(url: string): Promise<Response | undefined> {
  try {
    return await fetch(url, { cache: 'no-store', signal: AbortSignal.timeout?.(PROBE_TIMEOUT_MS) });
  } catch {
    return undefined;
  }
}

const isOutage = ({ status }: Response): boolean => status >= 500 || status === 429;

/** Single-page hosts answer a missing file with the app's HTML, and object stores with 403. */
const isGone = ({ status, headers }: Response): boolean =>
  [403, 404, 410].includes(status) || !!headers.get('content-type')?.includes('html');

function namesOtherScripts(html: string): boolean {
  const scripts = document.querySelectorAll('script[src]:is([type=module], [defer])');
  return [...scripts].some((script) => !html.includes(script.getAttribute('src')!));
}

/**
 * Whether a reload would cure a chunk failure: the chunk is gone, or it is there and the browser
 * still refuses it on a retry. Never while the server is down, when a reload would lose the page.
 */
export async function wouldReloadHelp(url: string | undefined, isRetry: boolean): Promise<boolean> {
  const chunk = url ? await ask(url) : undefined;
  if (chunk && (isOutage(chunk) || !(isGone(chunk) || isRetry))) return false;
  const page = await ask(location.href);
  if (!page || isOutage(page)) return false;
  if (chunk || (isRetry && !url)) return true;
  // Safari names no file, and a CDN's 404 is often unreadable: look for a deploy in the page itself.
  return namesOtherScripts(await page.text());
}
