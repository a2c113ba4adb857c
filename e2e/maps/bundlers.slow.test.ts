import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { launchEngine } from '../support/engines';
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

const roots: string[] = [];
const groupIds = new Set<string>();

afterAll(() => roots.forEach((root) => rmSync(root, { recursive: true })));

test.each(CASES)(
  'a %s build that crashes in %s reads as its source',
  async (bundler, browser) => {
    const root = copyApp();
    roots.push(root);
    await BUNDLERS[bundler](root);
    expect(listFiles(join(root, 'dist')).filter((name) => name.endsWith('.map'))).toEqual([]);

    const engine = await launchEngine(browser);
    const raw = await crashApp(engine, root).finally(() => engine.close());
    const events = await symbolicateAll(raw, root);
    expectExactFrames(events);
    expect(raw.filter((event) => !event.debugIds)).toEqual([]);

    // One group for each bug, whichever bundler built it and whichever browser ran it.
    for (const { groupId } of events) groupIds.add(groupId);
    expect(groupIds.size).toBe(events.length);
  },
  180_000,
);
