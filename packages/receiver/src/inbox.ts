import { setTimeout as sleep } from 'node:timers/promises';
import { DEFAULT_SPIKE_EVENTS, openStore, type Store } from '@firebreak/inbox';
import type { Symbolicator } from '@firebreak/server';
import { createMessageSender } from '@firebreak/server/internal';
import { toMessage } from './alerts';
import type { Log } from './log';
import type { Metrics } from './metrics';
import type { ReceiverOptions } from './options';
import { startUpkeep } from './upkeep';

/** A small inbox is regrouped before anyone sees it. A large one goes on in the background. */
const START_WAIT_MS = 1500;
const LAST_ALERTS_WAIT_MS = 3000;

/** What the parts of one receiver share. */
export interface Shared {
  symbolicator: Symbolicator;
  log: Log;
  metrics: Metrics;
  onError: (error: Error) => void;
}

export interface Inbox {
  store: Store;
  close: () => Promise<void>;
}

function open(db: string, { retention, alerts }: ReceiverOptions, { log, metrics }: Shared) {
  try {
    return openStore(db, {
      retention,
      spikeEvents: alerts && (alerts.spikeEvents ?? DEFAULT_SPIKE_EVENTS),
      onTrim: log.trimmed,
      onEvict(eviction) {
        const { type, bound, count } = eviction;
        metrics.count('evicted_total', { type, bound }, count);
        log.evicted(eviction);
      },
    });
  } catch (cause) {
    throw new Error(`cannot open ${db}: ${(cause as Error).message}`, { cause });
  }
}

/** The store with its upkeep and its alerts. Undefined without a database, or without any SQLite. */
export async function openInbox(
  options: ReceiverOptions,
  shared: Shared,
): Promise<Inbox | undefined> {
  const { db, maps, alerts } = options;
  const { symbolicator, metrics, onError } = shared;
  const sender = alerts && createMessageSender({ url: alerts.url, onError });
  const store = db ? open(db, options, shared) : undefined;
  if (!store) return undefined;

  const upkeep = startUpkeep({
    ...{ store, symbolicator, onError },
    mapsFolder: typeof maps === 'string' ? maps : undefined,
    onAlert(alert) {
      metrics.count('alerts_total', { kind: alert.kind });
      sender?.send(toMessage(alert, alerts?.inboxUrl?.()));
    },
  });
  const waiting = new AbortController();
  await Promise.race([upkeep.started, sleep(START_WAIT_MS, undefined, waiting)]);
  waiting.abort();

  return {
    store,
    async close() {
      await upkeep.stop();
      store.close();
      await sender?.flush(LAST_ALERTS_WAIT_MS);
    },
  };
}
