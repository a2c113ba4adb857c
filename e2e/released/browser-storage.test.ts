import { expect } from 'vitest';
import { chromiumTest } from '../client/page';
import { buildReleases } from '../react/redeploy';
import { eventually } from '../support/eventually';
import { readFixture } from './fixture';

const test = chromiumTest();

test('the released outbox is delivered whole, and then removed', async ({ site, open }) => {
  const { events, sentAt } = readFixture('batch.json');
  const page = await open('/manual');
  await page.clock.setSystemTime(sentAt + 60_000);
  await page.evaluate((stored) => Object.assign(localStorage, stored), readFixture('outbox.json'));
  await page.evaluate(`void sdk.init({ endpoint: '/events' })`);

  const byId = (list) => list.toSorted((one, other) => one.id.localeCompare(other.id));
  await eventually(() =>
    expect(byId(site.batches.flatMap((batch) => batch.events))).toEqual(byId(events)),
  );
  await eventually(async () => expect(await page.evaluate('localStorage.length')).toBe(0));
});

test('the released reload record gets its outcome reported', async ({ site, open }) => {
  const stored = readFixture('reload-record.json');
  const { pending } = JSON.parse(stored['firebreak:reload:1']);
  const page = await open('/elsewhere');
  await page.clock.setSystemTime(pending.startedAt + 1000);
  await page.evaluate((record) => Object.assign(sessionStorage, record), stored);
  site.files = (await buildReleases()).v2;
  await page.goto('/#plain');

  await eventually(() =>
    expect(site.events('recovery')).toMatchObject([
      { errorId: pending.errorId, outcome: 'recovered', via: 'reload', boundary: 'route' },
    ]),
  );
});
