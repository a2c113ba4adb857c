import { afterEach, expect, test, vi } from 'vitest';
import { createSymbolicator } from '..';
import { errorEvent, ID, URL } from '../fixtures/compile';
import { missingMaps } from './missing-maps';

const idOf = (number: number) => ID.replace(/.$/, String(number));
const mapOf = (content = '') => ({
  version: 3,
  sources: ['a.ts'],
  sourcesContent: [content],
  mappings: 'AAAA',
});
const eventIn = (debugId?: string, url = URL) =>
  errorEvent(`    at f (${url}:1:1)`, { debugIds: { [url]: debugId } });

function setUp(load, options = {}) {
  const [maps, onWarning] = [vi.fn(load), vi.fn()];
  const symbolicator = createSymbolicator({ maps, onWarning, ...options });
  const frameIn = async (debugId?: string, url?: string) =>
    (await symbolicator.symbolicate(eventIn(debugId, url))).exceptions[0].frames[0];
  const warnings = () => onWarning.mock.calls.map(([warning]) => warning);
  return { maps, frameIn, warnings, ...symbolicator };
}

afterEach(() => vi.useRealTimers());

test('an invalid map is not parsed for every event, and gets another try soon', async () => {
  vi.useFakeTimers({ toFake: ['Date'] });
  const { maps, frameIn } = setUp(() => mapOf());
  maps.mockReturnValueOnce('{"version":3,"sour');
  await frameIn(ID);
  expect((await frameIn(ID)).unmapped).toBe('the source map is invalid');
  vi.advanceTimersByTime(5000);
  expect((await frameIn(ID)).file).toBe('a.ts');
  expect(maps).toHaveBeenCalledTimes(2);
});

test('what analysing a source takes counts against the limit', async () => {
  // 14 kB of text each, whose thousand functions take twice that.
  const content = 'function f(){}'.repeat(1000);
  const { maps, frameIn } = setUp(() => mapOf(content), { cacheBytes: 70_000 });
  for (const number of [1, 1, 2, 1]) expect((await frameIn(idOf(number))).function).toBe('f');
  expect(maps.mock.calls.map(([id]) => id)).toEqual([1, 2, 1].map(idOf));
});

test('a cache that thrashes says so once, and one that only turns over does not', async () => {
  const { frameIn, warnings } = setUp(() => mapOf('x'.repeat(40_000)), { cacheBytes: 100_000 });
  for (let number = 0; number < 10; number++) await frameIn(idOf(number));
  expect(warnings()).toEqual([]);
  for (let at = 0; at < 30; at++) await frameIn(idOf(at % 3));
  expect(warnings()).toEqual([{ code: 'map-cache', message: expect.stringMatching('cacheBytes') }]);
});

test("a missing map is said once, and a third party's script not at all", async () => {
  const { frameIn, warnings } = setUp(() => undefined);
  for (const debugId of [ID, ID]) await frameIn(debugId);
  await frameIn(undefined, 'https://ads.test/tag.js');
  expect(warnings()).toMatchObject([{ code: 'missing-map', url: URL, debugId: ID }]);
  expect(warnings()[0].message).toMatch(`${URL} (debug ID ${ID}) stay minified`);
});

test('made-up debug IDs cannot flood the log', async () => {
  const { frameIn, warnings } = setUp(() => undefined);
  for (let at = 0; at < 300; at++) await frameIn(crypto.randomUUID());
  expect(warnings()).toHaveLength(100);
});

test('a stored event is mapped anew once its map has come', async () => {
  const { maps, symbolicate, forget } = setUp(() => 'not a map');
  const stored = await symbolicate(eventIn(ID));
  expect(missingMaps(stored)).toEqual([
    { url: URL, debugId: ID, reason: 'the source map is invalid' },
  ]);

  maps.mockReturnValue(mapOf());
  forget(ID.toUpperCase());
  const again = await symbolicate(stored);
  expect(again).toEqual(await symbolicate(eventIn(ID)));
  expect([again.exceptions[0].frames[0].file, missingMaps(again)]).toEqual(['a.ts', []]);
});

test('a long run of events lets other work in', async () => {
  const { symbolicate } = setUp(() => mapOf('function f() {}'));
  await symbolicate(eventIn(ID));
  let hasRun = false;
  setImmediate(() => (hasRun = true));
  for (let at = 0; at < 100_000 && !hasRun; at++) await symbolicate(eventIn(ID));
  expect(hasRun).toBe(true);
});
