// How the inbox's list scales from 10,000 to 100,000 stored errors.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openStore, type Store } from '../packages/inbox/src';
import { batchOf, errorEvent, recoveryEvent } from '../packages/server/src/fixtures/batches';
import { pairedMedians } from './median';
import { printTarget } from './report';

const SIZES = [10_000, 100_000];
const GROUPS = 200;
const ROUNDS = 21;
const TWO_WEEKS_MS = 14 * 24 * 3_600_000;
const QUERIES = {
  default: {},
  search: { search: 'failure 1' },
  'release, last 7 days': { release: '1.4', period: '7d' },
  'by events': { sort: 'count' },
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
  };
  const error = errorEvent({ ...fields, groupId: `g${group}` }, `failure ${group}`);
  return index % 5 === 0 ? [error, recoveryEvent(error.id, fields)] : [error];
}

async function fill(file: string, size: number): Promise<Store> {
  const store = await openStore(file);
  if (!store) throw new Error('libsql is not installed');
  for (let start = 0; start < size; start += 5000) {
    const events = Array.from({ length: 5000 }, (_, offset) => eventsFor(start + offset, size));
    store.save(batchOf(events.flat()));
  }
  return store;
}

function timeList(store: Store, query: object): number {
  const start = performance.now();
  const list = store.list({
    status: 'open',
    period: 'all',
    sort: 'last-seen',
    offset: 0,
    ...query,
  });
  const elapsed = performance.now() - start;
  if (list.groups.length !== list.pageSize) throw new Error('The query did not fill a page');
  return elapsed;
}

const folder = mkdtempSync(join(tmpdir(), 'firebreak-bench-'));
try {
  const stores = await Promise.all(SIZES.map((size) => fill(join(folder, `${size}.db`), size)));
  console.log(`\n## Inbox list, ${GROUPS} groups, 100,000 against 10,000 events\n`);
  for (const [name, query] of Object.entries(QUERIES)) {
    const rounds = Array.from({ length: ROUNDS }, () => stores.map((it) => timeList(it, query)));
    const [small, large] = pairedMedians(rounds);
    printTarget(
      `${name}, ${large.toFixed(1)} ms / ${small.toFixed(1)} ms`,
      large / small,
      '<=',
      10,
    );
  }
  for (const store of stores) store.close();
} finally {
  rmSync(folder, { recursive: true, force: true });
}
