import type { Client } from '@firebreak/core';

type Scope = Record<symbol, { queue: unknown[] }>;
type Failure = ErrorEvent & PromiseRejectionEvent & { target: Partial<HTMLScriptElement> };

/**
 * The boot snippet. It runs inline before any bundle, so it can use nothing from outside itself.
 * Without an `endpoint` it only keeps errors for `init`.
 * What ships is minified.ts, which boot.test.ts derives from this file.
 */
export function watchBoot(endpoint: string, deployment: object): void {
  const sessionId = '0'.repeat(31).replace(/0/g, () => ((Math.random() * 16) | 0).toString(16));
  /** For each error, a function that passes it on: to the client if there is one, else by itself. */
  const waiting: (() => void)[] = [];
  const passOn = (): unknown => waiting.splice(0).map((pass) => pass());
  const passOnOnceLoaded = (): unknown =>
    setTimeout(document.readyState === 'complete' ? passOn : passOnOnceLoaded, 2000);
  let client: Client | undefined;
  let count = 0;

  /** There is no room for the scrubber, so a message ends before anything that could be a value. */
  const openingWords = (message: string): string =>
    message.replace(/([:=]|\S*([@/"]|[a-z]\d|\d[a-z]|\d{4})|\S{30}|bearer)[^]*/i, '…');

  /** Takes out credentials and parameter values, then what is no plain word in a page's path. */
  const maskUrls = (text: string): string =>
    text
      .replace(
        /(:\/\/)[^\s/?#]*@|([?&#][^\s/?#&=]*=)[^\s&#]*?(?=(:\d+:\d+\)?)?(\s|$)|[&#])/g,
        '$1$2',
      )
      .replace(
        /\/\/[^\s/]*([^\s?#]*\.m?js\b)?|([/#])(?=[\w.~-]*[\dA-Z%@]|\w{16})[\w.~%@+-]{6,}/g,
        (whole, _, separator?: string) => (separator ? `${separator}[redacted]` : whole),
      );

  const keep = (failure: Failure): void => {
    const { tagName, src } = failure.target;
    if (client || count > 9 || (tagName && tagName !== 'SCRIPT')) return;
    const thrown = (
      src ? `Failed to load ${src}` : failure.error || failure.reason || `${failure.message}`
    ) as Error;
    const report = {
      id: sessionId + count++,
      timestamp: Date.now(),
      source: 'boot',
      handled: false,
    } as const;

    const pass = (): void => {
      if (client) {
        // The app did start, so a script that failed to load was most likely a blocked tracker.
        if (!src) client.captureException(thrown, report);
        return;
      }
      const keepWaiting = (): unknown => (client ? pass() : waiting.push(pass));
      if (!endpoint) return void keepWaiting();
      const message = `${thrown.message || (thrown as unknown as string)}`;
      const frames = `${thrown.stack}`.replace(`: ${message}`, '').match(/^.*:\d+:\d+\)?$/gm);
      fetch(endpoint, {
        method: 'POST',
        keepalive: true,
        referrerPolicy: 'origin',
        body: JSON.stringify({
          version: 1,
          sentAt: Date.now(),
          sdk: { name: 'firebreak', version: 'boot' },
          events: [
            {
              ...deployment,
              ...report,
              sessionId: sessionId + 0,
              type: 'error',
              level: 'error',
              count: 1,
              url: maskUrls(location.href),
              exceptions: [
                {
                  name: thrown.name || 'Error',
                  message: src ? maskUrls(message) : openingWords(message),
                  // A syntax error has a position but no frames.
                  stack: maskUrls(
                    frames?.join('\n') ??
                      (failure.lineno
                        ? `@${failure.filename}:${failure.lineno}:${failure.colno}`
                        : ''),
                  ),
                },
              ],
            },
          ],
        }),
      }).then((response) => response.ok || keepWaiting(), keepWaiting);
    };
    waiting.push(pass);
    passOnOnceLoaded();
  };

  // A script element's failure does not bubble.
  addEventListener('error', keep as EventListener, true);
  addEventListener('unhandledrejection', keep as EventListener);
  addEventListener('pagehide', passOn);
  ((self as unknown as Scope)[Symbol.for('firebreak')] ??= { queue: [] }).queue.push(
    (started: Client) => {
      client = started;
      passOn();
    },
  );
}
