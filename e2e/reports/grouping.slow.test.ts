import { readFileSync } from 'node:fs';
import { createSymbolicator } from 'firebreak/server';
import { beforeAll, expect, test } from 'vitest';
import { ENGINES, launchEngine } from '../support/engines';
import { startApi } from './api';
import { buildReleases } from './grouping-builds';
import { DIFFERENT, SAME } from './grouping-pairs';

/** By bug, the id that version 0.1.0 gave to all its occurrences and to no other bug's. */
const RELEASED_IDS: Record<string, string> = JSON.parse(
  readFileSync(new URL('fixtures/released-group-ids.json', import.meta.url), 'utf8'),
);

const occurrences: { bug: string; event: any }[] = [];

beforeAll(async () => {
  const builds = await buildReleases();
  const api = await startApi();
  for (const name of ENGINES) {
    const engine = await launchEngine(name);
    try {
      for (const { code, map } of builds) {
        api.serve(code);
        await engine.goto(api.url);
        const { symbolicate } = createSymbolicator({ maps: () => map });
        for (const { bug, event } of JSON.parse(await engine.evaluate('reports'))) {
          occurrences.push({ bug, event: await symbolicate(event) });
        }
      }
    } finally {
      await engine.close();
    }
  }
  api.close();
});

function idsOf(bug: string): string[] {
  const events = occurrences
    .filter((occurrence) => occurrence.bug === bug)
    .map(({ event }) => event);
  expect(events.length, bug).toBeGreaterThanOrEqual(2 * ENGINES.length);
  return [...new Set(events.map(({ groupId }) => groupId))];
}

test('at least 95% of the pairs are right', () => {
  const split = SAME.filter((bug) => idsOf(bug).length > 1);
  const merged = DIFFERENT.filter(([a, b]) => idsOf(a).some((id) => idsOf(b).includes(id)));
  const total = SAME.length + DIFFERENT.length;
  console.info(
    `${total - split.length - merged.length} of ${total} pairs. Split: ${split}. Merged: ${merged}`,
  );
  expect(total).toBeGreaterThanOrEqual(100);
  // In WebKit zod's errors have no stack, so two that say the same on one page are alike.
  expect(merged.filter(([bug]) => !/^(signUp|moveHouse)$/.test(bug))).toEqual([]);
  expect((split.length + merged.length) / total).toBeLessThanOrEqual(0.05);
});

test('a class has the name that it has in the source', () => {
  const events = occurrences.filter(({ bug }) => bug === 'paymentClass').map(({ event }) => event);
  expect(new Set(events.map(({ exceptions }) => exceptions[0].name))).toEqual(
    new Set(['PaymentError']),
  );
});

test('the ids that were right stay, but for the kinds that the upgrade note names', () => {
  const moved = Object.keys(RELEASED_IDS).filter((bug) => `${idsOf(bug)}` !== RELEASED_IDS[bug]);
  // Its message holds a word that varies, though here it occurs with only one.
  expect(moved).toEqual(['logSlow']);
});
