import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createSymbolicator } from 'firebreak/server';
import { expect, vi } from 'vitest';
import type { Engine } from '../support/engines';
import { startSite } from '../support/site';
import { listFiles } from './builds';

const SOURCES = join(import.meta.dirname, 'fixtures/app');

/** Each crash: its app frames by the `// @name` that marks their line, and its component path. */
const CRASHES = [
  { frames: ['formatPrice', 'PriceRow'], path: 'PriceRow < PriceTable < Panel < Dashboard < App' },
  { frames: ['Cart.total', 'Checkout.render'], path: 'Checkout < App' },
  { frames: ['Profile'], path: 'Profile < App' },
  { frames: ['Chart'], path: 'Chart < Reports < App' },
  { frames: ['handleSearch'] },
  { frames: ['loadOrders'] },
  { frames: ['tick'] },
  { frames: ['crunchNumbers'] },
];

function markedFrame(name: string) {
  for (const file of listFiles(SOURCES)) {
    const lines = readFileSync(join(SOURCES, file), 'utf8').split('\n');
    const index = lines.findIndex((line) => line.endsWith(`// @${name}`));
    if (index >= 0) return `${name} ${file}:${index + 1} ${lines[index]}`;
  }
  throw new Error(`No line is marked @${name}`);
}

/** Opens the built app and returns its reports as the browser sent them. */
export async function crashApp(engine: Engine, root: string) {
  const site = await startSite({ folder: join(root, 'dist') });
  try {
    await engine.goto(site.url);
    await vi.waitFor(
      () => expect(site.events().length).toBeGreaterThanOrEqual(CRASHES.length),
      30_000,
    );
    await engine.goto('about:blank');
    return site.events();
  } finally {
    await site.close();
  }
}

export async function symbolicateAll(events: any[], root: string) {
  const { symbolicate } = createSymbolicator({ maps: join(root, '.firebreak/maps') });
  return Promise.all(events.map(symbolicate));
}

/** Checks file, line, function and source text of every app frame, and every component path. */
export function expectExactFrames(events: any[]) {
  const byFirstFrame = (a, b) => String(a.frames[0]).localeCompare(b.frames[0]);
  const actual = events.map(({ exceptions, componentFrames }) => ({
    frames: exceptions[0].frames
      .filter((frame) => frame.inApp)
      .map((frame) => `${frame.function} ${frame.file}:${frame.line} ${frame.context?.line}`),
    path: componentFrames
      ?.filter((frame) => frame.inApp)
      .map((frame) => frame.function)
      .join(' < '),
  }));
  const expected = CRASHES.map(({ frames, path }) => ({ frames: frames.map(markedFrame), path }));
  expect(actual.sort(byFirstFrame)).toEqual(expected.sort(byFirstFrame));
}
