import { createCapturer, createScope, type Scope } from './capture';
import { destinationOf, type Client, type Drop, type Options, type Platform } from './model';
import { createLedger } from './outbox';
import { createPipeline } from './pipeline';
import { createEventRules } from './prepare';
import { createFaultBarrier, newId, type ClientContext, type Log } from './support';

/** What the built-in plugins may ask of a client, beyond its public methods. */
export interface PluginHost extends Client {
  /** The URL that batches go to, where it is known. */
  destination?: string;
  /** Calls `catchUp` just before an error takes the breadcrumbs. */
  beforeError: (catchUp: () => void) => void;
}

/** `scope`, `retire` and `closing` are read by the next `init`, which may be of another version. */
export interface CoreClient extends PluginHost {
  scope: Scope;
  /** Undoes the plugins, but goes on delivering what is queued. */
  retire: () => void;
  /** Set once `close` has been called. */
  closing?: Promise<void>;
  /** Starts watching the page, which otherwise waits until there is something to lose. */
  watch: () => void;
  drop: Drop;
}

/** `options` have been checked. A `previous` client hands over its scope and is flushed and closed with this one. */
export function createCoreClient(
  options: Options,
  platform: Platform,
  previous?: CoreClient,
  startPipeline = createPipeline,
): CoreClient {
  const log: Log = (...details) => options.debug && console.warn('[firebreak]', ...details);
  const barrier = createFaultBarrier(log);
  const ledger = createLedger(log);
  const { drop } = ledger;
  const context: ClientContext = { options, platform, sessionId: newId(), barrier, log, drop };
  previous?.retire();
  // What a closed client left is in storage, and would be counted twice.
  if (previous?.closing) previous = undefined;
  const scope = createScope(options.breadcrumbs !== false, previous?.scope);
  const rules = createEventRules(context);
  const pipeline = startPipeline(context, rules, ledger);
  const capturer = createCapturer(context, scope, pipeline.room, rules.isWanted);
  const teardowns: unknown[] = [];
  let enabled = options.enabled !== false;

  function capture(report: () => string): string {
    if (!enabled) return newId();
    if (barrier.isLocked()) {
      drop('reentrant');
      return newId();
    }
    const id = barrier.lock(report);
    if (!id) drop('internal');
    pipeline.watch();
    pipeline.schedule();
    return id ?? newId();
  }

  async function close(): Promise<void> {
    client.retire();
    enabled = false;
    // Called from a callback: the capture or send under way has to finish first.
    if (barrier.isLocked()) await Promise.resolve();
    scope.clear();
    await Promise.all([pipeline.flush().then(pipeline.stop), previous?.close()]);
  }

  const client: CoreClient = {
    ...scope.methods,
    captureException: (thrown, details) => capture(() => capturer.captureError(thrown, details)),
    captureMessage: (text, details) =>
      capture(() =>
        capturer.captureError(
          { name: 'Message', message: String(text) },
          { level: 'info', ...details },
        ),
      ),
    captureEvent: (event) =>
      capturer.isNotifying()
        ? capturer.captureEvent(event)
        : capture(() => capturer.captureEvent(event)),
    onError: capturer.onError,
    beforeError: capturer.beforeError,
    scope,
    watch: pipeline.watch,
    drop,
    destination: destinationOf(options),

    async flush(timeoutMs) {
      const [own, earlier] = await Promise.all([
        pipeline.flush(timeoutMs),
        previous?.flush(timeoutMs),
      ]);
      for (const outcome in earlier) own[outcome as 'pending'] += earlier[outcome as 'pending'];
      return own;
    },

    retire() {
      for (const teardown of teardowns.splice(0)) {
        if (typeof teardown === 'function') barrier.run(teardown as () => void);
      }
    },

    close: () => (client.closing ??= close()),
  };

  if (enabled) {
    for (const plugin of options.plugins ?? []) teardowns.push(barrier.run(() => plugin(client)));
    // Earlier visits may have left events.
    pipeline.schedule();
  } else pipeline.stop();
  return client;
}
