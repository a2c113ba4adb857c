import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { createSymbolicator } from '..';
import { errorEvent, ID, URL } from '../fixtures/compile';

const OTHER_ID = '99999999-2222-4333-8444-555555555555';
const mapOf = (source: string, more = {}) => ({
  version: 3,
  sources: [source],
  mappings: 'AAAA',
  ...more,
});

/** The original file of a frame in this script, or why there is none. */
async function outcome({ symbolicate }, url = URL, debugId?: string) {
  const event = errorEvent(`    at f (${url}:1:1)`, { debugIds: debugId && { [url]: debugId } });
  const [frame] = (await symbolicate(event)).exceptions[0].frames;
  return frame.unmapped ?? frame.file;
}

afterEach(() => vi.useRealTimers());
vi.spyOn(console, 'warn').mockImplementation(() => {});

describe('a maps folder', () => {
  let root, symbolicator;
  function write(path: string, content: unknown = '') {
    const file = join(root, 'maps', path);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, typeof content === 'string' ? content : JSON.stringify(content));
  }

  beforeEach(() => {
    root = mkdtempSync(join(tmpdir(), 'firebreak-maps-'));
    symbolicator = createSymbolicator({ maps: join(root, 'maps') });
    return () => rmSync(root, { recursive: true });
  });

  test('may not exist yet, and gain maps later', async () => {
    expect(await outcome(symbolicator, URL, ID)).toBe('no source map for this script');
    write(`${ID}.map`, mapOf('a.ts'));
    expect(await outcome(symbolicator, URL, ID)).toBe('a.ts');
    expect(await outcome(symbolicator, URL, ID.replaceAll('-', ''))).toBe('a.ts');
  });

  test('is searched by file name while one release has that name', async () => {
    write(`${ID}.map`, mapOf('a.ts'));
    write(`names/app.js/${ID}`);
    expect(await outcome(symbolicator, `${URL}?v=`)).toBe('a.ts');
    expect(await outcome(symbolicator, URL, OTHER_ID)).toMatch('from another build');
    write(`names/app.js/${OTHER_ID}`);
    expect(await outcome(symbolicator)).toBe('several source maps have this file name');
    expect(await outcome(symbolicator, URL, ID)).toBe('a.ts');
  });

  test('may be a copy of a build, which is then rebuilt', async () => {
    write('assets/app.js.map', mapOf('a.ts'));
    write('app.js.map', mapOf('wrong.ts'));
    expect(await outcome(symbolicator)).toBe('a.ts');
    write('assets/app.js.map', mapOf('b.ts', { debugId: ID }));
    expect(await outcome(symbolicator, URL, ID)).toBe('b.ts');
    expect(await outcome(symbolicator, URL, OTHER_ID)).toMatch('from another build');
  });

  test('is not read when it has a newer format', async () => {
    write(`${ID}.map`, mapOf('a.ts'));
    write('format.json', { version: 2 });
    expect(await outcome(symbolicator, URL, ID)).toMatch('newer format');
  });

  test('cannot be left by anything in an event', async () => {
    write('format.json', { version: 1 });
    write('../secret.js.map', mapOf('secret.ts'));
    write('../secret.map', mapOf('secret.ts'));
    const urls = [
      '../secret.js',
      '..\\secret.js',
      'https://app.test/..%2Fsecret.js',
      'https://app.test/%2e%2e/secret.js',
      join(root, 'secret.js'),
      `file://${root}/secret.js`,
      'a\0b.js',
      '..',
      '__proto__',
      'x'.repeat(5000),
    ];
    for (const url of urls)
      expect(await outcome(symbolicator, url)).toBe('no source map for this script');
    for (const id of ['../secret', join(root, 'secret')]) {
      expect(await outcome(symbolicator, URL, id)).toBe('no source map for this script');
    }
  });
});

describe('a map', () => {
  const json = JSON.stringify(mapOf('a.ts'), null, 2);

  test.each([
    ['with a byte-order mark', `\uFEFF${json}`, 'a.ts'],
    ['with a guard line', `)]}'\n${json}`, 'a.ts'],
    ['as bytes with both', Buffer.from(`\uFEFF)]}' no\r\n${json}`), 'a.ts'],
    ['in UTF-16', Buffer.from(`\uFEFF${json}`, 'utf16le'), 'a.ts'],
    ['in big-endian UTF-16 with no mark', Buffer.from(json, 'utf16le').swap16(), 'a.ts'],
    ['that is cut short', json.slice(0, 20), 'the source map is invalid'],
    ['that is a page', '<!doctype html>', 'the source map is invalid'],
    ['with broken mappings', mapOf('a.ts', { mappings: '!!' }), 'the source map is invalid'],
    [
      'with no mapping there',
      mapOf('a.ts', { mappings: ';AAAA' }),
      'the source map has nothing at this position',
    ],
  ])('%s', async (_, map, expected) => {
    expect(await outcome(createSymbolicator({ maps: () => map }))).toBe(expected);
  });

  test.each(['ignoreList', 'x_google_ignoreList'])('marks library code with %s', async (field) => {
    const map = {
      ...mapOf(''),
      sources: ['a.ts', 'vendor.ts'],
      mappings: 'AAAA,CCAA',
      [field]: [1],
    };
    const event = errorEvent(`f@${URL}:1:1\ng@${URL}:1:2`);
    const { exceptions } = await createSymbolicator({ maps: () => map }).symbolicate(event);
    expect(exceptions[0].frames.map(({ inApp }) => inApp)).toEqual([true, false]);
  });
});

describe('a loader', () => {
  test('is called once for concurrent and later events', async () => {
    const maps = vi.fn(async () => mapOf('a.ts'));
    const symbolicator = createSymbolicator({ maps });
    await Promise.all(['', '?a', '?b'].map((query) => outcome(symbolicator, URL + query, ID)));
    expect(await outcome(symbolicator, URL, ID)).toBe('a.ts');
    expect(maps.mock.calls).toEqual([[ID, URL]]);
  });

  test('is called again for a map that the cache had no room to keep', async () => {
    const maps = vi.fn((id) => mapOf(id, { sourcesContent: ['x'.repeat(40_000)] }));
    const symbolicator = createSymbolicator({ maps, cacheBytes: 60_000 });
    for (const id of [ID, ID, OTHER_ID, ID]) expect(await outcome(symbolicator, URL, id)).toBe(id);
    expect(maps.mock.calls.map(([id]) => id)).toEqual([ID, OTHER_ID, ID]);
    const both = await Promise.all(
      [OTHER_ID, ID].map((id) => outcome(symbolicator, `${URL}?`, id)),
    );
    expect(both).toEqual([OTHER_ID, ID]);
  });

  test("cannot be tricked into filing one script's map under another's ID", async () => {
    const maps = (_, url) =>
      url === URL ? mapOf('a.ts', { debugId: ID }) : mapOf('b.ts', { debugId: OTHER_ID });
    const symbolicator = createSymbolicator({ maps });
    expect(await outcome(symbolicator, 'https://app.test/b.js', ID)).toMatch('from another build');
    expect(await outcome(symbolicator, URL, ID)).toBe('a.ts');
  });

  test('is asked again for a script without an ID once its revision changes', async () => {
    let revision = 'a.ts';
    const load = vi.fn(() => mapOf(revision));
    const symbolicator = createSymbolicator({
      maps: Object.assign(load, { revision: () => revision }),
    });
    expect([await outcome(symbolicator), await outcome(symbolicator)]).toEqual(['a.ts', 'a.ts']);
    revision = 'b.ts';
    expect([await outcome(symbolicator), load.mock.calls.length]).toEqual(['b.ts', 2]);
  });

  test('may fail or hang, and is then tried again', async () => {
    vi.useFakeTimers();
    const maps = vi
      .fn()
      .mockRejectedValueOnce(new Error('down'))
      .mockReturnValueOnce(new Promise(() => {}))
      .mockReturnValue(mapOf('a.ts'));
    const symbolicator = createSymbolicator({ maps });
    expect(await outcome(symbolicator)).toBe('the source map could not be read');
    const hung = outcome(symbolicator);
    await vi.advanceTimersByTimeAsync(10_000);
    expect(await hung).toBe('the source map took too long to load');
    vi.useRealTimers();
    expect(await outcome(symbolicator)).toBe('a.ts');
  });

  test('is asked for at most 50 scripts an event, and never for a malformed ID', async () => {
    const maps = vi.fn();
    const stack = Array.from({ length: 500 }, (_, index) => `f@${URL}${index || ''}:1:1`).join(
      '\n',
    );
    const event = errorEvent(stack, { debugIds: { [URL]: '../../etc' } });
    const { frames } = (await createSymbolicator({ maps }).symbolicate(event)).exceptions[0];
    expect([maps.mock.calls.length, maps.mock.calls[0], frames.length]).toEqual([
      50,
      [undefined, URL],
      200,
    ]);
    expect(frames[50].unmapped).toBe('too many scripts in one event');
  });
});

describe('an event', () => {
  const { symbolicate } = createSymbolicator({ maps: () => undefined });

  test('is not changed, and keeps an unmapped frame as it was', async () => {
    const event = errorEvent(`Error: boom\n    at Qs (${URL}:1:23)`);
    const before = structuredClone(event);
    const result = await symbolicate(event);
    expect(event).toEqual(before);
    expect(result.exceptions[0]).toEqual({
      ...before.exceptions[0],
      frames: [
        {
          function: 'Qs',
          file: URL,
          line: 1,
          column: 23,
          inApp: true,
          unmapped: 'no source map for this script',
        },
      ],
    });
  });

  test('cannot bring its own frames or group', async () => {
    const forged = {
      componentFrames: [{ function: 'X' }],
      groupId: 'mine',
      exceptions: [{ name: 'E', message: '', frames: [1], reactError: 1 }],
    };
    expect(await symbolicate(errorEvent('', forged))).toMatchObject({
      exceptions: [{ frames: [] }],
      groupId: expect.stringMatching(/^[\da-f]{16}$/),
    });
    expect(JSON.stringify(await symbolicate(errorEvent('', forged)))).not.toMatch(
      /componentFrames|reactError/,
    );
  });

  test.each([null, 7, 'text', [null, { stack: 1, message: {}, props: null }], { toString: 1 }])(
    'survives %j in any field',
    async (junk) => {
      for (const field of ['exceptions', 'componentStack', 'debugIds', 'fingerprint']) {
        expect(
          (await symbolicate(errorEvent(`f@${URL}:0:0`, { [field]: junk }))).groupId,
        ).toHaveLength(16);
      }
    },
  );

  test('of another type passes through', async () => {
    const vital: any = { type: 'vital' };
    expect(await symbolicate(vital)).toBe(vital);
  });
});

test('wrong options are named', () => {
  expect(() => createSymbolicator({ maps: 7 as any })).toThrow('`maps`');
  expect(() => createSymbolicator({ cacheBytes: -1 })).toThrow('`cacheBytes`');
});
