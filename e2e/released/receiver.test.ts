import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { createHandler } from 'firebreak/server';
import { expect, test } from 'vitest';
import { startServe, temporaryFolder } from '../relay/serve';
import { pathIn, readFrom, RELEASES } from './fixture';

/** Its cause names a country, which once made a group for each. docs/upgrading.md lists the kind. */
const MOVED = { e0fd5dbbad9a6a22: 'd007a75fc9c3cbba' };
const today = (groupId: string) => MOVED[groupId] ?? groupId;

test.each(RELEASES)(
  'the relay takes the batch of %s whole, and maps it with its maps',
  async (release) => {
    const answers = readFrom(release, 'inbox-answers.json');
    const batch = readFrom(release, 'batch.json');
    const forwarded = [];
    const handler = createHandler({
      maps: pathIn(release, 'maps'),
      onWarning() {},
      forward: (received) => void forwarded.push(received),
    });
    const body = JSON.stringify({ ...batch, sentAt: Date.now() });
    const response = await handler(new Request('http://app.test/e', { method: 'POST', body }));

    expect(await response.json()).toMatchObject({ accepted: batch.events.length });
    expect(new Set(batch.events.map(({ type }) => type)).size).toBe(5);
    expect(forwarded).toMatchObject([{ events: batch.events }]);
    expect(forwarded[0].dropped).toEqual(batch.dropped);
    const errors = forwarded[0].events.filter(({ type }) => type === 'error');
    const sites = errors.map(({ exceptions }) => exceptions[0].frames[0]);
    expect(sites.sort((a, b) => a.line - b.line)).toMatchObject([
      { file: 'src/basket.js', line: 2, function: 'totalOf' },
      { file: 'src/basket.js', line: 6, function: 'applyCoupon' },
      { file: 'src/basket.js', line: 10, function: 'shippingCost' },
    ]);
    expect(errors.map(({ groupId }) => groupId).sort()).toEqual(
      answers.groups.map(({ group }) => today(group.id)).sort(),
    );
  },
);

test.each(RELEASES)(
  'the inbox of %s opens with its events, statuses and health',
  async (release) => {
    const answers = readFrom(release, 'inbox-answers.json');
    const db = join(temporaryFolder(), 'inbox.db');
    copyFileSync(pathIn(release, 'inbox.db'), db);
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
  },
);
