import { callSite, createScope, type Scope } from './capture';
import { captureException, captureMessage } from './hub';
import type { Drop, Options, Platform, Plugin, PluginHost } from './model';
import { createPipeline } from './pipeline';
import { createStages, type ErrorListener, type Stages } from './stages';
import { createFaultBarrier, newId, type Log } from './support';

/** A callback may capture an error, but not while the client is at work on such an error. */
const MAX_ERROR_DEPTH = 2;
/** One more, so that a listener can answer any error with an event. */
const MAX_EVENT_DEPTH = 3;

/** `scope`, `retire` and `closing` are read by the next `init`, which may be of another version. */
export interface CoreClient extends PluginHost {
  scope: Scope;
  /** Undoes the plugins, but goes on delivering what is queued. */
  retire: () => void;
  /** Set once `close` has been called. */
  closing?: Promise<void>;
  drop: Drop;
}

/** `options` have been checked. A `replaced` client hands over its scope and is flushed and closed with this one. */
export function createCoreClient(
  given: Options,
  platform: Platform,
  replaced?: CoreClient,
  startPipeline = createPipeline,
): CoreClient {
  replaced?.retire?.();
  // What a closed client left is in storage, and would be counted twice.
  const previous = replaced?.closing ? undefined : replaced;
  const consent = { isGranted: (given.consent ?? previous?.options?.consent) !== false };
  const options: Options = {
    ...given,
    // Plugins and the next `init` look for it here.
    get consent() {
      return consent.isGranted;
    },
  };
  const log: Log = (...details) => {
    if (options.debug) console.warn('[firebreak]', ...details);
  };
  const barrier = createFaultBarrier(log);
  const scope = createScope(options.breadcrumbs !== false, previous?.scope);
  const listeners = new Set<ErrorListener>();
  const pluginRemovals = new Set<() => void>();
  let enabled = options.enabled !== false;
  let cancelFirstTurn: (() => void) | undefined;
  let built: Stages | undefined;

  function stages(): Stages {
    built ??= createStages(
      { options, consent, platform, barrier, log, scope, listeners },
      startPipeline,
    );
    return built;
  }

  function capture(maxDepth: number, work: (capturer: Stages['capturer']) => string): string {
    if (!enabled) return newId();
    const { capturer, pipeline, drop } = stages();
    const depth = barrier.depth + 1;
    if (depth > maxDepth) {
      drop('reentrant');
      return newId();
    }
    const id = barrier.runAt(depth, () => work(capturer));
    if (!id) drop('internal');
    barrier.runAt(depth, pipeline.schedule);
    return id ?? newId();
  }

  function addPlugin(plugin: Plugin): () => void {
    const teardown = enabled && barrier.run(() => plugin(client));
    const remove = (): void => {
      const wasActive = pluginRemovals.delete(remove);
      if (wasActive && typeof teardown === 'function') barrier.run(teardown);
    };
    pluginRemovals.add(remove);
    return remove;
  }

  async function close(): Promise<void> {
    const { pipeline } = stages();
    client.retire();
    cancelFirstTurn?.();
    // Called from a callback: the capture or send under way has to finish first.
    if (barrier.depth) await Promise.resolve();
    const flushed = pipeline.flush();
    enabled = false;
    scope.clear();
    await Promise.all([flushed.then(pipeline.stop), previous?.close()]);
  }

  const errorSite = (): string => callSite(captureException, client.captureException);
  const messageSite = (): string => callSite(captureMessage, client.captureMessage);

  const client: CoreClient = {
    ...scope.methods,
    captureException: (thrown, details) =>
      capture(MAX_ERROR_DEPTH, ({ captureError }) => captureError(thrown, details, errorSite)),
    captureMessage: (text, details) =>
      capture(MAX_ERROR_DEPTH, ({ captureError }) =>
        captureError(
          { name: 'Message', message: String(text) },
          { level: 'info', ...details },
          messageSite,
        ),
      ),
    captureEvent: (event) => capture(MAX_EVENT_DEPTH, ({ captureEvent }) => captureEvent(event)),
    addPlugin,

    onError(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },

    setConsent(granted) {
      barrier.run(() => stages().pipeline.setConsent(granted));
      previous?.setConsent?.(granted);
    },

    async flush(timeoutMs) {
      const [own, earlier] = await Promise.all([
        stages().pipeline.flush(timeoutMs),
        previous?.flush(timeoutMs),
      ]);
      if (!earlier) return own;
      return {
        delivered: own.delivered + earlier.delivered,
        pending: own.pending + earlier.pending,
        dropped: own.dropped + earlier.dropped,
      };
    },

    close: () => (client.closing ??= close()),

    options,
    withHost: (use) => use(client),
    retractRejection: (reason) => stages().capturer.retractRejection(reason),
    retractEcho: (frame) => stages().capturer.retractEcho(frame),
    describePage: () =>
      stages().rules.scrub({
        ...stages().capturer.pageFacts(),
        breadcrumbs: scope.currentBreadcrumbs(),
      }),

    scope,
    drop: (reason, count) => stages().drop(reason, count),
    retire: () => pluginRemovals.forEach((remove) => remove()),
  };

  options.plugins?.forEach(addPlugin);
  // Earlier visits may have left events.
  if (enabled && platform.storage) cancelFirstTurn = platform.defer(() => stages().pipeline.turn());
  return client;
}
