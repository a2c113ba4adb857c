import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { launchEngine, type Engine } from '../support/engines';
import { BUNDLERS, copyApp, listFiles } from './builds';
import { crashApp, expectExactFrames, symbolicateAll } from './crash-app';

const CASES = [
  ['vite', 'chromium'],
  ['vite', 'firefox'],
  ['vite', 'webkit'],
  ['rollup', 'chromium'],
  ['webpack', 'chromium'],
  ['rspack', 'chromium'],
  ['esbuild', 'chromium'],
] as const;

/** Each bundler builds once, and each browser starts once. */
const roots = new Map<string, string>();
const engines = new Map<string, Engine>();
const groupIds = new Set<string>();

afterAll(async () => {
  for (const engine of engines.values()) await engine.close();
  for (const root of roots.values()) rmSync(root, { recursive: true });
});

test.each(CASES)(
  'a %s build that crashes in %s reads as its source',
  async (bundler, browser) => {
    const root = roots.get(bundler) ?? copyApp();
    if (!roots.has(bundler)) await BUNDLERS[bundler](root);
    roots.set(bundler, root);
    expect(listFiles(join(root, 'dist')).filter((name) => name.endsWith('.map'))).toEqual([]);

    const engine = engines.get(browser) ?? (await launchEngine(browser));
    engines.set(browser, engine);
    const raw = await crashApp(engine, root);
    const events = await symbolicateAll(raw, root);
    expectExactFrames(events);
    expect(raw.filter((event) => !event.debugIds)).toEqual([]);

    // One group for each bug, whichever bundler built it and whichever browser ran it.
    for (const { groupId } of events) groupIds.add(groupId);
    expect(groupIds.size).toBe(events.length);
  },
  180_000,
);
