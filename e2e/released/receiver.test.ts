import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { createHandler } from 'firebreak/server';
import { expect, test } from 'vitest';
import { startServe, temporaryFolder } from '../relay/serve';
import { fixturePath, readFixture } from './fixture';

const answers = readFixture('inbox-answers.json');

/** Its cause names a country, which once made a group for each. docs/upgrading.md lists the kind. */
const MOVED = { e0fd5dbbad9a6a22: 'd007a75fc9c3cbba' };
const today = (groupId: string) => MOVED[groupId] ?? groupId;

test('the relay takes the released batch whole, and maps it with the released maps folder', async () => {
  const batch = readFixture('batch.json');
  const forwarded = [];
  const handler = createHandler({
    maps: fixturePath('maps'),
    forward: (received) => void forwarded.push(received),
  });
  const body = JSON.stringify({ ...batch, sentAt: Date.now() });
  const response = await handler(new Request('http://app.test/e', { method: 'POST', body }));

  expect(await response.json()).toMatchObject({ accepted: batch.events.length });
  expect(new Set(batch.events.map(({ type }) => type)).size).toBe(5);
  expect(forwarded).toMatchObject([{ events: batch.events, dropped: batch.dropped }]);
  const errors = forwarded[0].events.filter(({ type }) => type === 'error');
  expect(errors.map(({ exceptions }) => exceptions[0].frames[0])).toMatchObject([
    { file: 'src/basket.js', line: 2, function: 'totalOf' },
    { file: 'src/basket.js', line: 6, function: 'applyCoupon' },
    { file: 'src/basket.js', line: 10, function: 'shippingCost' },
  ]);
  expect(errors.map(({ groupId }) => groupId).sort()).toEqual(
    answers.groups.map(({ group }) => today(group.id)).sort(),
  );
});

test('the released inbox opens with its events, statuses and health', async () => {
  const db = join(temporaryFolder(), 'inbox.db');
  copyFileSync(fixturePath('inbox.db'), db);
  const serve = await startServe(['--db', db, '--keep-days', '100000']);

  const { groups } = await serve.read('groups?status=all');
  expect(groups.map(({ status }) => status).sort()).toEqual(['open', 'regressed', 'resolved']);
  for (const expected of answers.groups) {
    const { group, event } = expected;
    expect(await serve.read(`group?id=${group.id}`)).toMatchObject({
      ...expected,
      group: { ...group, id: today(group.id) },
      event: { ...event, groupId: today(group.id) },
    });
  }
  expect(await serve.read('health')).toMatchObject(answers.health);
});
