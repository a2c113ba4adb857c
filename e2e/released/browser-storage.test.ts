import { expect } from 'vitest';
import { chromiumTest } from '../client/page';
import { buildReleases } from '../react/redeploy';
import { eventually } from '../support/eventually';
import { readFrom, RELEASES } from './fixture';

const test = chromiumTest();
let building;

test.for(RELEASES)(
  'the outbox of %s is delivered whole, and then removed',
  async (release, { site, open }) => {
    const { events, sentAt } = readFrom(release, 'batch.json');
    const page = await open('/manual');
    await page.clock.setSystemTime(sentAt + 60_000);
    await page.evaluate(
      (stored) => Object.assign(localStorage, stored),
      readFrom(release, 'outbox.json'),
    );
    await page.evaluate(`void sdk.init({ endpoint: '/events' })`);

    const byId = (list) => list.toSorted((one, other) => one.id.localeCompare(other.id));
    await eventually(() =>
      expect(byId(site.batches.flatMap((batch) => batch.events))).toEqual(byId(events)),
    );
    await eventually(async () => expect(await page.evaluate('localStorage.length')).toBe(0));
  },
);

test.for(RELEASES)(
  'the reload record of %s gets its outcome reported',
  async (release, { site, open }) => {
    const stored = readFrom(release, 'reload-record.json');
    const { pending } = JSON.parse(stored['firebreak:reload:1']);
    const page = await open('/elsewhere');
    await page.clock.setSystemTime(pending.startedAt + 1000);
    await page.evaluate((record) => Object.assign(sessionStorage, record), stored);
    site.files = (await (building ??= buildReleases())).v2;
    await page.goto('/#plain');

    await eventually(() =>
      expect(site.events('recovery')).toMatchObject([
        { errorId: pending.errorId, outcome: 'recovered', via: 'reload', boundary: 'route' },
      ]),
    );
  },
);

test('the page record of 96cc840 is reported as a dead tab, and then removed', async ({
  site,
  open,
}) => {
  const stored = readFrom('96cc840', 'page-record.json');
  const [[key, text]] = Object.entries<string>(stored);
  const { ofPage, timestamp, extra } = JSON.parse(text);
  const page = await open('/manual');
  await page.clock.setSystemTime(timestamp + 60_000);
  await page.evaluate((record) => Object.assign(localStorage, record), stored);
  await page.evaluate(`void sdk.init({ endpoint: '/events', plugins: [plugins.tabCrashes()] })`);

  await eventually(() => {
    expect(site.events()).toMatchObject([{ ...ofPage, category: 'tab-crash', timestamp, extra }]);
    expect(site.events('session')).toMatchObject([
      { sessionId: ofPage.sessionId, status: 'crashed' },
    ]);
  });
  expect(await page.evaluate((name) => localStorage.getItem(name), key)).toBeNull();
});
