import type { Store } from '@firebreak/inbox';

const COUNTERS = {
  requests_total: 'Requests to the endpoint, by HTTP status.',
  events_total: 'Valid events received, by type. A resent event counts once.',
  evicted_total: 'Events deleted from the inbox, by type and by the bound that was reached.',
  alerts_total: 'Alerts raised, by kind.',
  problems_total: 'Refused requests, and failures of destinations, the webhook and the database.',
};

/** Values are this program's own words and numbers, never a sender's, so none needs escaping. */
type Labels = Record<string, string | number>;
type Samples = Map<string, number>;

export interface Metrics {
  count: (name: keyof typeof COUNTERS, labels?: Labels, amount?: number) => void;
  /** In Prometheus's text format. */
  render: (store?: Store) => Promise<string>;
}

function toSelector(labels: Labels): string {
  const pairs = Object.entries(labels).map(([name, value]) => `${name}="${value}"`);
  return pairs.length > 0 ? `{${pairs.join(',')}}` : '';
}

function family(name: string, type: string, help: string, samples: Samples): string[] {
  const lines = [...samples].map(([selector, value]) => `${name}${selector} ${value}`);
  return [`# HELP ${name} ${help}`, `# TYPE ${name} ${type}`, ...lines];
}

const gauge = (name: string, help: string, value: number): string[] =>
  family(name, 'gauge', help, new Map([['', value]]));

function gaugesBy(name: string, help: string, label: string, values: Record<string, number>) {
  const samples = Object.entries(values).map(
    ([key, n]) => [toSelector({ [label]: key }), n] as const,
  );
  return family(name, 'gauge', help, new Map(samples));
}

async function describeStore(store: Store): Promise<string[]> {
  const up = (value: number): string[] =>
    gauge('firebreak_inbox_up', '0 while the database is locked, damaged or full.', value);
  try {
    await store.checkHealth();
    const { events, groups, bytes, missingMaps } = store.statistics();
    return [
      ...up(1),
      ...gaugesBy('firebreak_stored_events', 'Events in the inbox, by type.', 'type', events),
      ...gaugesBy('firebreak_errors', 'Distinct errors in the inbox, by status.', 'status', groups),
      ...gauge('firebreak_database_bytes', 'The part of the database that is in use.', bytes),
      ...gauge('firebreak_missing_maps', "The app's scripts that lack a source map.", missingMaps),
    ];
  } catch {
    return up(0);
  }
}

export function createMetrics(): Metrics {
  const counters = new Map(Object.keys(COUNTERS).map((name) => [name, new Map() as Samples]));
  counters.get('problems_total')!.set('', 0);
  return {
    count(name, labels = {}, amount = 1) {
      const [samples, selector] = [counters.get(name)!, toSelector(labels)];
      samples.set(selector, (samples.get(selector) ?? 0) + amount);
    },
    async render(store) {
      const lines = [
        ...Object.entries(COUNTERS).flatMap(([name, help]) =>
          family(`firebreak_${name}`, 'counter', help, counters.get(name)!),
        ),
        ...(store ? await describeStore(store) : []),
        ...gauge('process_resident_memory_bytes', 'Resident memory.', process.memoryUsage.rss()),
        ...gauge('process_start_time_seconds', 'Start time.', performance.timeOrigin / 1000),
      ];
      return `${lines.join('\n')}\n`;
    },
  };
}
