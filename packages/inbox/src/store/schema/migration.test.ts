import { createHash } from 'node:crypto';
import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSymbolicator } from '@firebreak/server';
import { expect, it } from 'vitest';
import { errorEvent } from '../../../../server/src/fixtures/batches';
import { connectTo, openTestStore, temporaryFile, times } from '../../fixtures/store';
import { MIGRATIONS } from '.';

const released = (name) =>
  join(import.meta.dirname, '../../../../../e2e/released/fixtures/49aafba', name);
const answers = JSON.parse(readFileSync(released('inbox-answers.json'), 'utf8'));

function copyOfReleased() {
  const file = temporaryFile();
  copyFileSync(released('inbox.db'), file);
  return file;
}

/** Writes errors as the release did, under a group id of its rules. */
function addAsReleased(database, groupId, events, resolvedAt = null) {
  database.run(
    `INSERT INTO groups VALUES (:groupId, 'Error', '', '', 'error', '', '', '', '', :time, :time,
       iif(:resolvedAt IS NULL, 'open', 'resolved'), :resolvedAt)`,
    { groupId, resolvedAt, time: events[0].timestamp },
  );
  database.transaction(() => {
    for (const event of events) {
      const values = {
        id: event.id,
        groupId,
        time: event.timestamp,
        body: JSON.stringify({ ...event, groupId }),
      };
      database.run("INSERT INTO events VALUES (NULL, :id, 'error', 1, :time, NULL, :body)", values);
      database.run(
        "INSERT INTO errors VALUES (last_insert_rowid(), :groupId, :time, 1, 'u1', '', '')",
        values,
      );
    }
  });
}

it("keeps schemas 1 and 2 as users' files have them: a change needs a new migration", () => {
  const digestOf = (sql) => createHash('sha256').update(sql).digest('hex').slice(0, 16);
  expect(MIGRATIONS.slice(0, 2).map(digestOf)).toEqual(['20416136229eee74', 'de54a3256c7f74a1']);
});

it('opens the released inbox whole, and indexes its errors once', async () => {
  const file = copyOfReleased();
  // Regrouping may change an error's groupId, and nothing else of these events.
  const eventsIn = () =>
    connectTo(file).all(
      "SELECT id, json_remove(body, '$.groupId') AS body FROM events ORDER BY seq",
    );
  const before = eventsIn();
  const { store, idsFor } = openTestStore({}, file);
  expect([await store.regroupOutdated(), await store.regroupOutdated()]).toEqual([4, 0]);

  expect(eventsIn()).toEqual(before);
  for (const { group, event, ...rest } of answers.groups) {
    const detail = store.detail(group.id);
    const { id } = detail.group;
    expect(detail).toMatchObject({
      ...rest,
      group: { ...group, id },
      event: { ...event, groupId: id },
    });
  }
  expect(store.health()).toMatchObject(answers.health);
  expect(idsFor({ search: 'plan:pro user:shopper@example.test' })).toHaveLength(3);
  expect(Object.values(store.statistics().events).reduce((a, b) => a + b)).toBe(before.length);
  expect(connectTo(file).all('PRAGMA foreign_key_check')).toEqual([]);
});

it('splits and merges the groups of the release, and resolved stays resolved, across a restart', async () => {
  const file = copyOfReleased();
  const { symbolicate } = createSymbolicator({ maps: () => undefined });
  const past = Date.now() - 60_000;
  const thrown = (length, fingerprint) =>
    Promise.all(
      times(length, () =>
        symbolicate(errorEvent({ fingerprint, timestamp: past }, fingerprint[0])),
      ),
    );
  const [apples, pears, plums] = await Promise.all([
    thrown(40, ['apple']),
    thrown(2, ['pear']),
    thrown(3, ['plum']),
  ]);
  const old = connectTo(file);
  addAsReleased(old, 'wrongly merged', [...apples, ...pears], past + 1);
  addAsReleased(old, 'wrongly split', plums.slice(0, 1));
  addAsReleased(old, 'wrongly split too', plums.slice(1));

  const first = openTestStore({}, file);
  const interrupted = first.store.regroupOutdated();
  first.store.close();
  await expect(interrupted).rejects.toThrow('closing');
  const { store, list, save, groupOf } = openTestStore({ spikeEvents: 100 }, file);
  expect(await store.regroupOutdated()).toBeLessThan(45);

  expect(list().total).toBe(6);
  expect([apples, pears, plums].map(([{ groupId }]) => groupOf(groupId))).toMatchObject([
    { message: 'apple', status: 'resolved', count: 40 },
    { message: 'pear', status: 'resolved', count: 2 },
    { message: 'plum', status: 'open', count: 3 },
  ]);
  expect(store.detail('wrongly merged', apples[0].id).group.message).toBe('apple');
  expect(store.hasDueAlerts()).toBe(false);
  await save({ ...apples[0], id: 'a'.repeat(32), timestamp: Date.now() });
  expect(await store.takeAlerts()).toMatchObject([{ kind: 'regression' }]);
});
