// How the inbox's reads scale from 20,000 to 200,000 stored errors in the same groups.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openStore, type Store } from '../packages/inbox/src';
import { batchOf, errorEvent, recoveryEvent } from '../packages/server/src/fixtures/batches';
import { pairedMedians } from './median';
import { printTable, printTarget } from './report';

const SIZES = [20_000, 200_000];
const GROUPS = 200;
const ROUNDS = 21;
const EVENTS_PER_BATCH = 2000;
const TWO_WEEKS_MS = 14 * 24 * 3_600_000;
const BROWSERS = ['Chrome/143.0', 'Firefox/140.0'];

function list(store: Store, query: object): void {
  const { groups } = store.list({
    status: 'open',
    period: 'all',
    sort: 'last-seen',
    offset: 0,
    ...query,
  });
  if (groups.length === 0) throw new Error('The query found nothing');
}

const READS: Record<string, (store: Store) => unknown> = {
  'default list': (store) => list(store, {}),
  'by events': (store) => list(store, { sort: 'count' }),
  'search for words': (store) => list(store, { search: 'failure 1' }),
  'search by key:value': (store) => list(store, { search: 'browser:firefox route:/page/3' }),
  'search for part of a URL': (store) => list(store, { search: 'url:/page/3/10' }),
  'one release, last 7 days': (store) => list(store, { release: '1.4', period: '7d' }),
  "the largest error's page": (store) => store.detail('g0'),
};

/** A few groups take most errors, users grow with the errors, and one error in five has a recovery. */
function eventsFor(index: number, size: number) {
  const progress = index / size;
  const group = Math.floor(GROUPS * ((index * 0.618034) % 1) ** 3);
  const fields = {
    timestamp: Math.round(Date.now() - (1 - progress) * TWO_WEEKS_MS),
    release: `1.${Math.floor(progress * 5)}`,
    environment: 'production',
    user: { id: (index * 7919) % (size / 5) },
    url: `https://app.test/page/${index % 7}/${index % 1000}`,
    tags: { route: `/page/${index % 7}` },
  };
  const error = errorEvent({ ...fields, groupId: `g${group}` }, `failure ${group}`);
  return index % 5 === 0 ? [error, recoveryEvent(error.id, fields)] : [error];
}

/** CPU time, which the disk and other processes don't change. */
async function cpuMs(work: () => unknown): Promise<number> {
  const start = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

async function fill(store: Store, size: number): Promise<void> {
  for (let start = 0; start < size; start += EVENTS_PER_BATCH) {
    const events = Array.from({ length: EVENTS_PER_BATCH }, (_, at) => eventsFor(start + at, size));
    const userAgent = BROWSERS[(start / EVENTS_PER_BATCH) % BROWSERS.length];
    await store.save(batchOf(events.flat(), { userAgent }));
  }
}

const folder = mkdtempSync(join(tmpdir(), 'firebreak-bench-'));
try {
  const stores: Store[] = [];
  const saving: number[] = [];
  for (const size of SIZES) {
    const store = openStore(join(folder, `${size}.db`), { retention: { events: size } });
    if (!store) throw new Error('There is no SQLite');
    stores.push(store);
    saving.push((await cpuMs(() => fill(store, size))) / size);
  }

  const times = new Map<string, [small: number, large: number]>();
  for (const [name, read] of Object.entries(READS)) {
    const rounds: number[][] = Array.from({ length: ROUNDS }, () => []);
    for (const round of rounds)
      for (const store of stores) round.push(await cpuMs(() => read(store)));
    times.set(name, pairedMedians(rounds));
  }
  times.set('storing one error', [saving[0]!, saving[1]!]);
  for (const store of stores) store.close();

  printTable(
    `Inbox, ${GROUPS} groups, ms of CPU`,
    ['Read', ...SIZES.map((size) => `${size.toLocaleString('en-US')} errors`), 'Ratio'],
    [...times].map(([name, [small, large]]) => [name, small, large, large / small]),
  );
  const [small, large] = times.get('default list')!;
  printTarget('default list with ten times the events', large / small, '<=', 2);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
