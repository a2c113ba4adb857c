import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { createSymbolicator } from 'firebreak/server';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { BUNDLERS, createProject } from '../../maps/builds';
import { ENGINES, launchEngine } from '../../support/engines';
import { startSite } from '../../support/site';
import { appFiles, failures, isRight } from './failures';

const roots = new Map<string, string>();
const results: { where: string; code: string; expected?: string; given?: string }[] = [];

async function diagnoseAll(engine, where: string, root: string) {
  const site = await startSite({ folder: join(root, 'dist') });
  await engine.goto(site.url);
  const errors = await engine.evaluate('errors');
  await site.close();
  const { symbolicate } = createSymbolicator({ maps: join(root, '.firebreak/maps') });
  for (const [index, { code, diagnosis: expected }] of failures.entries()) {
    // Terser drops a spread whose result is only tested.
    if (!errors[index]) continue;
    const event = await symbolicate({ type: 'error', exceptions: [errors[index]] } as any);
    results.push({ where, code, expected, given: event.exceptions[0].diagnosis });
  }
}

beforeAll(async () => {
  for (const [bundler, build] of Object.entries(BUNDLERS)) {
    roots.set(bundler, createProject(appFiles));
    await build(roots.get(bundler)!);
  }
  for (const name of ENGINES) {
    const engine = await launchEngine(name);
    try {
      for (const [bundler, root] of roots) await diagnoseAll(engine, `${name} ${bundler}`, root);
    } finally {
      await engine.close();
    }
  }
});

afterAll(() => roots.forEach((root) => rmSync(root, { recursive: true })));

test('no diagnosis is wrong', () => {
  expect(results.filter(({ given, expected }) => given && !isRight(given, expected))).toEqual([]);
});

test('at least 95% of the failures that have a diagnosis get it', () => {
  const wanted = results.filter(({ expected }) => expected);
  const shareIn = (engine: string) => {
    const own = wanted.filter(({ where }) => where.startsWith(engine));
    return own.filter(({ given }) => given).length / own.length;
  };
  const shares = ENGINES.map((name) => `${name} ${(100 * shareIn(name)).toFixed(1)}%`).join(', ');
  const kinds = new Set(wanted.map(({ code }) => code)).size;
  console.info(
    `${kinds} failures, ${wanted.length} runs: ${(100 * shareIn('')).toFixed(1)}% (${shares})`,
  );
  expect(kinds).toBeGreaterThanOrEqual(100);
  expect(shareIn('')).toBeGreaterThanOrEqual(0.95);
});
