import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import {
  batchOf,
  cartMap,
  errorEvent,
  fullErrorEvent,
} from '../../packages/server/src/fixtures/batches';
import { eventually } from '../support/eventually';
import { mapsFolder, startServe } from './serve';

const startSmall = () =>
  startServe(['--quiet', '--sender-limit', 'off', '--maps', mapsFolder(cartMap)], {
    env: { NODE_OPTIONS: '--max-old-space-size=256' },
  });

const headers = { 'content-encoding': 'gzip', 'x-requested-with': 'test' };
const zip = (text) => gzipSync(text, { level: 1 });
const times = (length, make) => Array.from({ length }, (_, at) => make(at));

it('a receiver with a heap of 256 MB outlives posts that expand, at its full concurrency', async () => {
  const serve = await startSmall();
  const stack = 'f@https://app.test/app.js:1:20\n'.repeat(180);
  const withFrames = () => fullErrorEvent({ exceptions: [{ name: 'E', message: '', stack }] });
  for (const [make, expected] of [
    [() => [errorEvent({ breadcrumbs: Array(500_000).fill(0) })], 413],
    [() => [errorEvent({ breadcrumbs: Array(49_000).fill({}) })], 200],
    [() => [errorEvent({ extra: { text: `€${'x'.repeat(1_040_000)}` } })], 200],
    [() => times(90, withFrames), 200],
  ] as const) {
    const body = zip(JSON.stringify(batchOf(make())));
    const post = async () =>
      (await fetch(`${serve.url}/events`, { method: 'POST', headers, body })).status;
    const statuses = new Set(await Promise.all(times(128, post)));
    // The rest are told to come back, or on a busy machine run out of time.
    expect([expected, 503, 408]).toEqual(expect.arrayContaining([...statuses]));
    await eventually(async () => expect(await post()).toBe(expected));
  }
});

it('the same receiver refuses maps that it has no room for, and takes a real one of 30 MB', async () => {
  const serve = await startSmall();
  async function upload(text) {
    const url = `${serve.url}/api/maps?id=${'a'.repeat(32)}`;
    const response = await fetch(url, { method: 'PUT', headers, body: zip(text) });
    return [response.status, (await response.json()).error];
  }
  const mapWith = (fields) => JSON.stringify({ ...cartMap, ...fields });
  for (const text of [
    `[${'{},'.repeat(10_000_000)}{}]`,
    `[${'{},'.repeat(3_000_000)}{}]`,
    mapWith({ sourcesContent: [`€${'x'.repeat(90_000_000)}`] }),
  ]) {
    expect(await upload(text)).toEqual([413, expect.stringContaining('over the limit of')]);
  }
  const real = mapWith({
    sources: times(3000, (at) => `src/file-${at}.ts`),
    sourcesContent: times(3000, () => `// €\n${'const a = 1;\n'.repeat(520)}`),
    names: times(60_000, (at) => `name${at}`),
    mappings: 'CAAC,'.repeat(1_400_000),
    x_firebreak: { functions: times(60_000, (at) => [`f${at}`, 1, at, 1, at + 9, 0]) },
  });
  expect(real.length).toBeGreaterThan(30_000_000);
  expect(await upload(real)).toEqual([200, undefined]);
  expect((await serve.post([errorEvent()])).status).toBe(200);
});
