import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { cartMap } from '../../server/src/fixtures/batches';
import { openTestReceiver } from './fixtures/receiver';

const ID = '11111111-2222-4333-8444-555555555555';
const token = 'a-token-of-enough-length';
const map = JSON.stringify(cartMap);
const gzipped = { 'content-encoding': 'gzip' };

async function setUp(options = {}) {
  const { maps, call } = await openTestReceiver({ token, maxMapMegabytes: 1, ...options });
  const send = (method, path, body, more = {}) =>
    call(path, { method, body, headers: { authorization: `Bearer ${token}`, ...more } });
  const missing = async () =>
    (
      await (
        await send(
          'POST',
          '/api/maps/missing',
          JSON.stringify({ maps: [{ debugId: ID, bytes: map.length }] }),
        )
      ).json()
    ).missing;
  return {
    maps,
    missing,
    put: (query, body, headers?) => send('PUT', `/api/maps?${query}`, body, headers),
  };
}

it('takes a map that it lacks into a folder of format 1, also with no inbox', async () => {
  const { maps, missing, put } = await setUp({ db: undefined });
  expect(await missing()).toEqual([ID]);
  expect(
    (
      await put(
        `id=${ID}&name=app.js&name=..&name=a%2Fb.js&name=node:fs.js`,
        gzipSync(map),
        gzipped,
      )
    ).status,
  ).toBe(200);
  expect(await missing()).toEqual([]);
  expect(readdirSync(maps).sort()).toEqual([`${ID}.map`, 'format.json', 'names']);
  expect(readdirSync(join(maps, 'names'), { recursive: true })).toEqual([
    'app.js',
    join('app.js', ID),
  ]);
  expect(readFileSync(join(maps, `${ID}.map`), 'utf8')).toBe(map);
});

it('lacks a map whose copy was cut short', async () => {
  const { maps, missing } = await setUp();
  mkdirSync(maps);
  writeFileSync(join(maps, `${ID}.map`), map.slice(0, 50));
  expect(await missing()).toEqual([ID]);
});

it.each([
  ['Bearer', 401, `id=${ID}`, map, { authorization: 'Bearer wrong' }],
  ['not a debug ID', 400, 'id=../app', map],
  ['not a source map', 400, `id=${ID}`, map.slice(0, 50)],
  ['not a source map', 400, `id=${ID}`, '{}'],
  [
    'another debug ID',
    400,
    `id=${ID}`,
    JSON.stringify({ ...cartMap, debugId: ID.replace('1', '9') }),
  ],
  ['not whole gzip', 400, `id=${ID}`, gzipSync(map).subarray(0, 40), gzipped],
  ['limit of 1 MiB', 413, `id=${ID}`, map.padEnd(2 ** 20 + 1)],
  ['limit of 1 MiB', 413, `id=${ID}`, gzipSync(map.padEnd(2 ** 22)), gzipped],
])(
  'refuses with "%s" and %i, and writes nothing',
  async (cause, status, query, body, headers = {}) => {
    const { maps, put } = await setUp();
    const response = await put(query, body, headers);
    expect([response.status, (await response.json()).error]).toEqual([
      status,
      expect.stringContaining(cause),
    ]);
    expect(existsSync(maps)).toBe(false);
  },
);
