import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import captured from './fixtures/stacks.json';
import { parseComponentStack, parseStack } from './stack-parser';

const SCRIPT = 'http://app.test:8080/@scope/(group)/[id]/a%20b,c;d=e!$&*.js';

/** `name:line` for a frame in the script, `name!` in evaluated code, and `name` elsewhere. */
const EXPECTED = {
  chromium: {
    plain: 'thrower:2 plain:7 Promise.all',
    anonymous: 'thrower:2 :8 anonymous:8 Promise.all',
    native: 'thrower:2 callback:9 Array.forEach viaNative:9 Promise.all',
    construct: 'thrower:2 new Widget:3 construct:10 Promise.all',
    eval: 'thrower:2 evaluated! eval! viaEval:11 Promise.all',
    async: 'thrower:2 inner:4 Promise.all outer:5',
    multiLine: 'thrower:2 multiLine:13 Promise.all',
  },
  firefox: {
    plain: 'thrower:2 plain:7',
    anonymous: 'thrower:2 anonymous/<:8 anonymous:8',
    native: 'thrower:2 callback:9 viaNative:9',
    construct: 'thrower:2 Widget:3 construct:10',
    eval: 'thrower:2 evaluated! ! viaEval:11',
    async: 'thrower:2 inner:4',
    multiLine: 'thrower:2 multiLine:13',
  },
  webkit: {
    plain: 'thrower:2 plain:7',
    anonymous: 'thrower:2 :8 anonymous:8',
    native: 'thrower:2 callback:9 forEach viaNative:9',
    construct: 'thrower:2 Widget:3 construct:10',
    eval: 'thrower:2 evaluated eval code eval viaEval:11',
    async: 'thrower:2 inner:4',
    multiLine: 'thrower:2 multiLine:13',
  },
};

describe.each(Object.keys(EXPECTED))('stacks captured in %s', (engine) => {
  // JavaScriptCore leaves the query out.
  const url = engine === 'webkit' ? SCRIPT : `${SCRIPT}?v=1`;
  const where = ({ file, line }: any) => ({ [url]: `:${line}`, '<eval>': '!' })[file] ?? file ?? '';

  test.each(Object.entries(EXPECTED[engine]))('%s', (name, expected) => {
    const { stack, message } = captured[engine].errors[name];
    const frames = parseStack(stack, message);
    expect(frames.map((frame) => (frame.function ?? '') + where(frame)).join(' ')).toBe(expected);
    expect(frames[0].column).toBe(engine === 'webkit' ? 44 : 35);
  });

  test.each([16, 17, 18, 19])('the component stack of React %d', (major) => {
    const frames = parseComponentStack(captured[engine].react[major]);
    expect(frames.map((frame) => frame.function)).toEqual(['Row', 'div', 'Layout', 'Boundary']);
    expect(frames[0].file).toBe(major === 16 ? undefined : `http://app.test:8080/react${major}.js`);
    expect(frames.slice(1, 3)).toEqual([{ function: 'div' }, { function: 'Layout' }]);
  });
});

test.each([
  ['    at f (C:\\My App (x86)\\a.js:1:2)', { function: 'f', file: 'C:\\My App (x86)\\a.js' }],
  ['    at /srv/my app (copy)/a.js:1:2', { file: '/srv/my app (copy)/a.js' }],
  ['    at async http://[::1]:80/a.js:1:2\r', { file: 'http://[::1]:80/a.js' }],
  [
    '    at o.f [as g] (blob:http://x/1-2:1:2)',
    { function: 'o.f [as g]', file: 'blob:http://x/1-2' },
  ],
  ['promise callback*f@http://x/a.js?v=:1:2', { function: 'f', file: 'http://x/a.js?v=' }],
  [
    '    at Row (old) (http://x/a (1).js:1:2)',
    { function: 'Row (old)', file: 'http://x/a (1).js' },
  ],
  ['@@cart/ADD@http://x/@a/b.js:1:2', { function: '@@cart/ADD', file: 'http://x/@a/b.js' }],
  ['http://x/@vite/a.js:1:2', { file: 'http://x/@vite/a.js' }],
])('reads %s', (line, frame) => {
  expect(parseStack(line)).toEqual([{ ...frame, line: 1, column: 2 }]);
});

test('takes no frames from a message', () => {
  expect(parseStack('Error: write to a@b.test\nat least one is required')).toEqual([]);
});

test('reads the owner and location that React 16 adds in development', () => {
  expect(parseComponentStack('\n    in A (created by B)\n    in B (at App.js:12)')).toEqual([
    { function: 'A' },
    { function: 'B', file: 'App.js', line: 12 },
  ]);
});

describe('fuzz', () => {
  const settings = { seed: 20_261_220, numRuns: 2000 };
  const frame = fc.record({
    function: fc.stringMatching(/^[A-Za-z_$][\w$.]{0,12}$/).filter((name) => name !== 'async'),
    file: fc.webUrl({ withQueryParameters: true, withFragments: true }),
    line: fc.integer({ min: 1, max: 1e8 }),
    column: fc.integer({ min: 1, max: 1e8 }),
  });
  const printers = [
    (f) => `    at ${f.function} (${f.file}:${f.line}:${f.column})`,
    (f) => `${f.function}@${f.file}:${f.line}:${f.column}`,
  ];

  test('any frames come back as they were printed, under any message', () => {
    const message = fc.array(fc.oneof(fc.string(), frame.map(printers[0]), frame.map(printers[1])));
    fc.assert(
      fc.property(fc.array(frame), message, (frames, messageLines) => {
        const text = messageLines.join('\n');
        const [v8, gecko] = printers.map((print) => frames.map(print).join('\n'));
        expect(parseStack(`Error: ${text}\n${v8}`, text)).toEqual(frames);
        expect(parseStack(gecko, text)).toEqual(frames);
      }),
      { ...settings, numRuns: 300 },
    );
  });

  test('any text gives well-formed frames, at most one a line', () => {
    const pieces = [
      'at ',
      '    ',
      '(',
      ')',
      ' (',
      '@',
      ':',
      '1',
      '\n',
      'in ',
      'eval at ',
      '*',
      'a://',
    ];
    const text = fc.array(fc.oneof(fc.constantFrom(...pieces), fc.string()), { maxLength: 40 });
    fc.assert(
      fc.property(text, (parts) => {
        const stack = parts.join('');
        for (const frames of [parseStack(stack), parseComponentStack(stack)]) {
          expect(frames.length).toBeLessThanOrEqual(stack.split('\n').length);
          expect(
            frames.filter(({ file, line = 0 }) => file === '' || !Number.isInteger(line)),
          ).toEqual([]);
        }
      }),
      settings,
    );
  });
});

// At this length a quadratic step would take hours, so the test's time-out is the check.
test.each([' ', ' (', ':1', '1', '@', 'a', 'at ', ' line 1 >', 'in ', ' (at ', ': '])(
  'finishes a line of two million times %j',
  (piece) => {
    const long = piece.repeat(2_000_000);
    for (const line of [`${long}x`, `    at ${long}x)`, `f@${long}x`, `in ${long}x`]) {
      expect(parseStack(line, long).length).toBeLessThanOrEqual(1);
      expect(parseComponentStack(line)).toHaveLength(1);
    }
  },
);

const APP = 'https://a.test/app.js';

test.each([
  [`    at load (async ${APP}:3:9)`, { function: 'load', file: APP, line: 3, column: 9 }],
  [`obj["@fn"]@${APP}:3:9`, { function: 'obj["@fn"]', file: APP, line: 3, column: 9 }],
  ['obj["@fn"]@app.js:3:9', { function: 'obj["@fn"]', file: 'app.js', line: 3, column: 9 }],
  [
    '@@iterator@file:///a.js:3:9',
    { function: '@@iterator', file: 'file:///a.js', line: 3, column: 9 },
  ],
  [
    `    at eval (eval at run (${APP}:3:9), <anonymous>:1:30)`,
    { function: 'eval', file: APP, line: 3, column: 9 },
  ],
  [
    `    at f (eval at g (eval at run (${APP}:3:9)), <anonymous>:1:30)`,
    { function: 'f', file: APP, line: 3, column: 9 },
  ],
  [`f@${APP} line 3 > Function:1:30`, { function: 'f', file: APP, line: 3 }],
  [
    '    at f (eval at g (unknown source), <anonymous>:1:30)',
    { function: 'f', file: '<eval>', line: 1, column: 30 },
  ],
  [
    '    at x (/app/.next/server/app/(shop)/[id]/page.js:1:2)',
    { function: 'x', file: '/app/.next/server/app/(shop)/[id]/page.js', line: 1, column: 2 },
  ],
  [
    '    at webpack-internal:///(rsc)/./app/page.tsx:9:11',
    { file: 'webpack-internal:///(rsc)/./app/page.tsx', line: 9, column: 11 },
  ],
])('reads %s', (line, frame) => {
  expect(parseStack(line)).toEqual([frame]);
});
