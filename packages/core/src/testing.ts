import { createWaitingRoom, type CaptureSink } from './capture';
import { createCoreClient } from './client';
import { getHub } from './hub';
import type { Client, ErrorReport, FirebreakEvent, Options } from './model';
import type { createPipeline } from './pipeline';
import { newId } from './support';

export type TestClientOptions = Omit<
  Options,
  'endpoint' | 'transport' | 'headers' | 'credentials' | 'storage' | 'consent'
>;

export interface TestClient extends Client {
  /** Every event so far, as it would be sent: filtered, scrubbed and through `beforeSend`. */
  readonly events: FirebreakEvent[];
  /** The error events among them. */
  readonly errors: ErrorReport[];
  /** Forgets the events. */
  clear: () => void;
}

/** Records each capture at once, with no repeat counting, limits, storage, timers or network. */
function recordInto(events: FirebreakEvent[]): typeof createPipeline {
  return (context, rules, ledger) => {
    const sink: CaptureSink = {
      idFor: newId,
      admit: ({ event }) => (rules.screen(event) === undefined ? undefined : 1),
      accept(capture) {
        const event = rules.sample(capture.event) && rules.finish(capture, capture.event.id, 1);
        if (!event) return;
        events.push(JSON.parse(JSON.stringify(event)) as FirebreakEvent);
        ledger.deliver(1);
      },
    };
    const room = createWaitingRoom(context, sink);
    return {
      room,
      schedule: () => room.drain(Infinity, true),
      turn() {},
      setConsent() {},
      stop() {},
      flush: () =>
        Promise.resolve({ delivered: ledger.delivered, pending: 0, dropped: ledger.dropped }),
    };
  };
}

/** An in-memory client, for a boundary's `client` prop or code that takes a `Client`. */
export function createTestClient(options: TestClientOptions = {}): TestClient {
  const events: FirebreakEvent[] = [];
  const client = createCoreClient(
    options,
    { defer: () => () => {} },
    undefined,
    recordInto(events),
  );
  return {
    ...client,
    events,
    get errors() {
      return events.filter((event) => event.type === 'error');
    },
    clear: () => void events.splice(0),
  };
}

/** Makes a test client the default one, in place of `init`, until its `close()`. */
export function installTestClient(options?: TestClientOptions): TestClient {
  const hub = getHub();
  const replaced = hub.client;
  const client = createTestClient(options);
  const { close } = client;
  client.close = () => {
    if (hub.client === client) hub.client = replaced;
    return close();
  };
  hub.client = client;
  return client;
}
