import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import Database from 'libsql';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { errorEvent, vitalEvent } from '../../../server/src/fixtures/batches';
import { openTestStore, temporaryFile } from '../fixtures/store';
import { APPLICATION_ID, MIGRATIONS } from './schema';
import { openStore } from './store';

afterEach(() => void vi.useRealTimers());

describe('retention', () => {
  it('keeps the latest of each type, and the figures follow', async () => {
    const { save, list } = await openTestStore({ events: 2 });
    save(
      errorEvent({ groupId: 'gone' }),
      ...[1, 2, 3].map((id) => errorEvent({ groupId: 'a', count: id, user: { id } })),
    );
    save(vitalEvent(), vitalEvent(), vitalEvent());
    expect(list().groups).toMatchObject([{ id: 'a', count: 5, users: 2 }]);
  });

  it('expires events while nothing arrives', async () => {
    vi.useFakeTimers();
    const { save, list } = await openTestStore({ days: 1 });
    save(errorEvent());
    vi.advanceTimersByTime(23 * 3_600_000);
    expect(list().empty).toBe(false);
    vi.advanceTimersByTime(2 * 3_600_000);
    expect(list().empty).toBe(true);
  });

  it('bounds the size', async () => {
    const { save, list } = await openTestStore({ megabytes: 1 });
    save(...Array.from({ length: 300 }, () => errorEvent({ extra: { text: 'x'.repeat(10_000) } })));
    expect(list().groups[0].count).toBeGreaterThan(50);
    expect(list().groups[0].count).toBeLessThan(105);
  });
});

describe('the file', () => {
  const withSql = (sql) => (file) => {
    const database = new Database(file);
    database.exec(sql);
    database.close();
  };

  it('stores nothing of a batch that fails', async () => {
    const { save, list } = await openTestStore();
    expect(() => save(errorEvent(), errorEvent({ exceptions: [] }))).toThrow(TypeError);
    expect(list().empty).toBe(true);
  });

  it.each([
    [
      'upgrade firebreak',
      withSql(
        `CREATE TABLE t (a); PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = 99`,
      ),
    ],
    ['another program', withSql('CREATE TABLE orders (id)')],
    ['not a database', (file) => writeFileSync(file, 'notes '.repeat(100))],
  ])('is left untouched with the message "%s"', async (message, create) => {
    const file = temporaryFile();
    create(file);
    const before = readFileSync(file);
    await expect(openStore(file)).rejects.toThrow(message);
    expect(readFileSync(file).equals(before)).toBe(true);
  });

  it("keeps schema 1 as users' files have it: a change needs a new migration", () => {
    expect(
      createHash('sha256').update(MIGRATIONS[0]).digest('hex').slice(0, 16),
    ).toMatchInlineSnapshot(`"20416136229eee74"`);
  });
});
