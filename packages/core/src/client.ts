import type { Client, Options } from './contract';
import { createDelivery } from './delivery';
import { createGuard, type Log } from './guard';
import { newId } from './ids';
import { createLedger, type DropReason } from './ledger';
import { destinationOf } from './options';
import type { Platform } from './platform';
import { createReporter } from './reporter';
import { scopeMethods, type Scope } from './scope';

/** What `init` needs beyond the public client. */
export interface CoreClient extends Client {
  /** Undoes the plugins, but goes on delivering what is queued. */
  retire: () => void;
  /** Set once `close` has been called. */
  closing?: Promise<void>;
  /** The URL that batches go to, where it is known. */
  destination?: string;
  scope: Scope;
  /** Starts watching the page, which otherwise waits until there is something to lose. */
  watch: () => void;
  drop: (reason: DropReason, count: number) => void;
}

/** `options` have been checked. A `previous` client hands over its scope and is flushed and closed with this one. */
export function createCoreClient(
  options: Options,
  platform: Platform,
  previous?: CoreClient,
  startDelivery = createDelivery,
): CoreClient {
  const log: Log = (...details) => options.debug && console.warn('[firebreak]', ...details);
  const sessionId = newId();
  const guard = createGuard(log);
  const ledger = createLedger(log);
  previous?.retire();
  const scope: Scope = { state: previous?.scope.state ?? {}, version: 0 };
  // What a closed client left is in storage, and would be counted twice.
  if (previous?.closing) previous = undefined;
  if (options.breadcrumbs !== false) scope.breadcrumbs = previous?.scope.breadcrumbs;
  const delivery = startDelivery(options, platform, ledger, guard, log, sessionId);
  const reporter = createReporter(options, platform, guard, delivery.intake, scope, sessionId);
  const teardowns: unknown[] = [];
  let enabled = options.enabled !== false;

  function capture(report: () => string): string {
    if (!enabled) return newId();
    if (guard.isLocked()) {
      ledger.drop('reentrant');
      return newId();
    }
    const id = guard.lock(report);
    if (!id) ledger.drop('internal');
    delivery.watch();
    delivery.schedule();
    return id ?? newId();
  }

  async function close(): Promise<void> {
    client.retire();
    enabled = false;
    // Called from a callback: the capture or send under way has to finish first.
    if (guard.isLocked()) await Promise.resolve();
    scope.state = {};
    await Promise.all([delivery.flush().then(delivery.stop), previous?.close()]);
  }

  const client: CoreClient = {
    ...scopeMethods(scope, options.breadcrumbs !== false),
    captureException: (thrown, details) => capture(() => reporter.reportError(thrown, details)),
    captureMessage: (text, details) =>
      capture(() =>
        reporter.reportError(
          { name: 'Message', message: String(text) },
          { level: 'info', ...details },
        ),
      ),
    captureEvent: (event) =>
      reporter.isNotifying()
        ? reporter.reportEvent(event)
        : capture(() => reporter.reportEvent(event)),
    scope,
    watch: delivery.watch,
    drop: ledger.drop,
    destination: destinationOf(options),

    onError(listener) {
      reporter.listeners.add(listener);
      return () => reporter.listeners.delete(listener);
    },

    async flush(timeoutMs) {
      const [own, earlier] = await Promise.all([
        delivery.flush(timeoutMs),
        previous?.flush(timeoutMs),
      ]);
      for (const outcome in earlier) own[outcome as 'pending'] += earlier[outcome as 'pending'];
      return own;
    },

    retire() {
      for (const teardown of teardowns.splice(0)) {
        if (typeof teardown === 'function') guard.run(teardown as () => void);
      }
    },

    close: () => (client.closing ??= close()),
  };

  if (enabled) {
    for (const plugin of options.plugins ?? []) teardowns.push(guard.run(() => plugin(client)));
    // Earlier visits may have left events.
    delivery.schedule();
  } else delivery.stop();
  return client;
}
