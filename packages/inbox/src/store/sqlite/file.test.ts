import fs, {
  chmodSync,
  openSync,
  closeSync,
  readFileSync,
  statSync,
  writeFileSync,
  writeSync,
  copyFileSync,
} from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { connectTo, inGroup, openTestStore, temporaryFile, times } from '../../fixtures/store';
import { APPLICATION_ID } from '../schema';
import { openStore } from '../store';
import { loadDriver } from './driver';
import { filesOf, openDatabase } from './open';

const withSql = (sql) => (file) => {
  writeFileSync(file, '');
  connectTo(file).exec(sql);
};

it.each([
  [
    'upgrade firebreak',
    withSql(
      `CREATE TABLE t (a); PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = 99`,
    ),
  ],
  ['another program', withSql('CREATE TABLE orders (id)')],
  ['not a database', (file) => writeFileSync(file, 'notes '.repeat(100))],
])('leaves a file untouched with the message "%s"', (message, create) => {
  const file = temporaryFile();
  create(file);
  const [before, { mode }] = [readFileSync(file), statSync(file)];
  expect(() => openStore(file)).toThrow(message);
  expect([readFileSync(file).equals(before), statSync(file).mode]).toEqual([true, mode]);
});

it('syncs each commit to the disk', () => {
  const database = openDatabase(loadDriver(), temporaryFile());
  const FULL = 2;
  expect(database.value('PRAGMA synchronous')).toBe(FULL);
  database.close();
});

it.skipIf(process.platform === 'win32')(
  'is for its owner alone, unless a group was chosen',
  async () => {
    const { file, save, store } = openTestStore();
    await save(inGroup('a'));
    const modes = () => filesOf(file).map((path) => statSync(path).mode & 0o777);
    expect(modes()).toEqual([0o600, 0o600, 0o600]);
    for (const [before, after] of [
      [0o644, 0o600],
      [0o640, 0o640],
    ]) {
      for (const path of filesOf(file)) chmodSync(path, before);
      openTestStore({}, file);
      expect(modes()).toEqual([after, after, after]);
    }
    store.close();
  },
);

describe('while another program holds the lock', () => {
  it('goes on reading, and saves once the lock is free', async () => {
    const { file, save, list } = openTestStore();
    const other = connectTo(file);
    other.exec('BEGIN IMMEDIATE');
    const saving = save(inGroup('a'));
    // These lines could not run first if the wait blocked the thread.
    expect(list().empty).toBe(true);
    other.exec('COMMIT');
    await saving;
    expect(list().total).toBe(1);
  });

  it('names the cause, then refuses without waiting, and is healthy again afterwards', async () => {
    const { file, save, store } = openTestStore();
    const other = connectTo(file);
    other.exec('BEGIN IMMEDIATE');
    const refusal = save(inGroup('a'));
    // As if its patience had run out.
    const now = performance.now.bind(performance);
    const clock = vi.spyOn(performance, 'now').mockImplementation(() => now() + 2000);
    onTestFinished(() => clock.mockRestore());
    await expect(refusal).rejects.toThrow('locked by another program');
    const outcome = save(inGroup('a')).catch(() => 'refused');
    expect(await Promise.race([outcome, new Promise(setImmediate)])).toBe('refused');
    await expect(store.checkHealth()).rejects.toThrow('locked');
    expect(openTestStore({}, file).list().empty).toBe(true);
    other.exec('COMMIT');
    await store.checkHealth();
  });
});

it("notices another process's changes", async () => {
  const { file, store } = openTestStore();
  const before = store.revision();
  await openTestStore({}, file).save(inGroup('a'));
  await vi.waitFor(() => expect(store.revision()).not.toBe(before));
});

describe('damage in the middle', () => {
  async function copyOfFull() {
    const { file, save, store } = openTestStore();
    await save(...times(300, (at) => inGroup(`g${at % 5}`, { extra: { text: 'x'.repeat(1500) } })));
    store.close();
    const copy = temporaryFile();
    copyFileSync(file, copy);
    return copy;
  }
  function damage(file) {
    const descriptor = openSync(file, 'r+');
    const half = Math.floor(statSync(file).size / 8192) * 4096;
    writeSync(descriptor, Buffer.alloc(half, 0x5a), 0, half, half);
    closeSync(descriptor);
  }

  it('stops the start, with the cause and the remedy', async () => {
    const file = await copyOfFull();
    damage(file);
    expect(() => openStore(file)).toThrow(/is damaged.*firebreak restore/);
  });

  it('is named when it comes later, and stays in the health check', async () => {
    const file = await copyOfFull();
    const { store } = openTestStore({}, file);
    damage(file);
    // Another's write makes this connection drop the pages that it has cached.
    connectTo(file).exec("INSERT INTO dropped VALUES ('a', 1)");
    expect(() => store.detail('g0')).toThrow('is damaged');
    await expect(store.checkHealth()).rejects.toThrow('is damaged');
  });
});

describe('the health check', () => {
  it('fails on a full disk before any write has, and passes again once there is room', async () => {
    const { store } = openTestStore();
    const statfs = vi.spyOn(fs, 'statfsSync');
    statfs.mockReturnValue({ blocks: 1000, bavail: 3, bfree: 3, bsize: 4096 } as any);
    syncBuiltinESMExports();
    await expect(store.checkHealth()).rejects.toThrow('full disk');
    statfs.mockRestore();
    syncBuiltinESMExports();
    await store.checkHealth();
  });

  it('fails when the file has been deleted', async () => {
    const { store, file } = openTestStore();
    fs.rmSync(file);
    await expect(store.checkHealth()).rejects.toThrow('moved or deleted');
  });
});
