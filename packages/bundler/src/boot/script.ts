import type { Client } from '@firebreak/core';

type Scope = Record<symbol, { queue: unknown[] }>;
type Failure = ErrorEvent & PromiseRejectionEvent & { target: Partial<HTMLScriptElement> };

/**
 * The boot snippet. It runs inline before any bundle, so it can use nothing from outside itself.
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
      fetch(endpoint, {
        method: 'POST',
        keepalive: true,
        body: JSON.stringify(
          {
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
                url: location.href,
                exceptions: [
                  {
                    name: thrown.name || 'Error',
                    message: `${thrown.message || (thrown as unknown as string)}`,
                    // A syntax error has a position but no frames.
                    stack:
                      /:\d/.test(thrown.stack!) || !failure.lineno
                        ? thrown.stack
                        : `@${failure.filename}:${failure.lineno}:${failure.colno}`,
                  },
                ],
              },
            ],
          },
          // URLs lose their credentials and the values of their parameters.
          (_, value: string) =>
            value?.replace?.(
              /(:\/\/)[^\s/?#]*@|([?&#][^\s/?#&=]*=)[^\s&#]*?(?=(:\d+:\d+\)?)?(\s|$)|[&#])/g,
              '$1$2',
            ) ?? value,
        ),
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
