import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { launchEngine, type Engine } from '../support/engines';
import { eventually } from '../support/eventually';
import { blankSuite } from './blank-suite';
import {
  CRASH_REPORT_MS,
  expectRecords,
  initWith,
  POLL_NOW,
  RECORDS,
  settle,
  siteWith,
} from './harness';

describe.each(['firefox', 'webkit'] as const)('%s', (name) => {
  let engine: Engine;
  beforeAll(async () => void (engine = await launchEngine(name)));
  afterAll(() => engine?.close());

  blankSuite(() => engine);

  it('reports a freeze from the worker alone, and no shorter block', async () => {
    const site = await siteWith(initWith('plugins.freezes({ minDurationMs: 3000 })'));
    await engine.goto(site.url);
    await settle(engine, 1500);
    await engine.evaluate('block(1000)');
    await settle(engine, 1500);
    expect(site.events()).toEqual([]);
    await engine.evaluate('block(5000)');
    await eventually(() => expect(site.events()).toMatchObject([{ category: 'freeze', count: 1 }]));
    expect(site.events()[0].extra.durationMs).toBeGreaterThanOrEqual(3000);
  });

  it('reports no crash for a reload or for leaving, and one for a record that was left', async () => {
    const site = await siteWith(initWith('plugins.tabCrashes()'));
    await engine.goto(site.url);
    await expectRecords(engine, 1);
    await engine.goto(`${site.url}/?again`);
    await expectRecords(engine, 1);
    const [key, record] = await engine.evaluate(
      `${RECORDS}.flatMap((key) => [key, localStorage[key]])`,
    );
    await engine.goto(`${site.url}/elsewhere`);
    await expectRecords(engine, 0);
    await engine.goto(site.url);
    await settle(engine, CRASH_REPORT_MS);
    expect(site.events()).toEqual([]);

    // These drivers cannot crash a tab, so this puts back what a crash would have left.
    await engine.evaluate(`localStorage.setItem('${key}', ${JSON.stringify(record)})`);
    await engine.evaluate(POLL_NOW);
    await eventually(() =>
      expect(site.events()).toMatchObject([{ category: 'tab-crash', url: `${site.url}/?again` }]),
    );
  });
});
