import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { run } from '.';

const folder = mkdtempSync(join(tmpdir(), 'firebreak-cli-'));
const source = 'function pay() {\n  throw new TypeError("café");\n}';
const map = { version: 3, sources: ['src/pay.ts'], sourcesContent: [source], mappings: 'AACE' };
writeFileSync(join(folder, 'app.js.map'), JSON.stringify(map));
afterAll(() => rmSync(folder, { recursive: true }));

const URL = 'https://app.test/app.js';
const stack = `TypeError: café\n    at Qs (${URL}:1:9)`;
const event = { type: 'error', exceptions: [{ name: 'TypeError', message: 'café', stack }] };
const batch = { version: 1, sentAt: 1, events: [event] };
const json = (value) => JSON.stringify(value);
const utf16 = (text) => Buffer.from(text, 'utf16le');

async function cli(content: string | Buffer, ...args: string[]) {
  const file = join(folder, 'input');
  writeFileSync(file, content);
  const [log, error] = (['log', 'error'] as const).map((name) =>
    vi.spyOn(console, name).mockImplementation(() => {}),
  );
  const code = await run([file, '--maps', folder, ...args]);
  const [out, err] = [log, error].map((spy) => spy.mock.calls.join('\n'));
  vi.restoreAllMocks();
  return { code, out, err };
}

test.each([
  ['a batch', JSON.stringify(batch, null, 2), 1],
  ['an event', json(event), 1],
  ['a list', json([event, batch]), 2],
  ['NDJSON with blank lines and CRLF', `\r\n${json(event)}\r\n\r\n\uFEFF${json(batch)}\r\n`, 2],
  ['UTF-8 with a BOM', `\uFEFF${json(batch)}`, 1],
  ['UTF-16 LE', utf16(`\uFEFF${json(batch)}`), 1],
  ['UTF-16 BE', utf16(`\uFEFF${stack}`).swap16(), 1],
  ['UTF-16 without a BOM', utf16(stack), 1],
  ['a stack', stack, 1],
  ['two stacks', `${stack}\n\n${stack}\n`, 2],
  [
    'a Chrome console',
    `app.js:1 Uncaught (in promise) TypeError: café\n\u00a0 at Qs (app.js:1:9)\nQs @ app.js:1`,
    1,
  ],
  ['a Firefox console', `Uncaught TypeError: café\n    Qs ${URL}:1\n    Qs ${URL}:1:9`, 1],
  ['a Safari console', '[Error] TypeError: café\n\tQs (app.js:1:9)', 1],
  ['a Markdown block', `\`\`\`\nTypeError: café\nQs@${URL}:1:9\n\`\`\``, 1],
  ['JSON in a Markdown block', `\`\`\`json\n${json(event)}\n\`\`\``, 1],
  ['a coloured log', stack.replace(/.+/g, '\u001b[31m$&\u001b[0m'), 1],
  ['a stack copied as a JSON string', json(stack), 1],
  [
    'NDJSON behind timestamps',
    `12:00:01 up\n12:00:02 ${json(event)}\n[12:00:03] ${json(batch)}`,
    2,
  ],
  ['indented JSON behind a prefix', JSON.stringify(batch, null, 2).replace(/^/gm, 'web-1  | '), 1],
  ["JSON in Jira's code block", `See:\n{code:json}\n${json(event)}\n{code}`, 1],
  ["an event beside a logger's line", `${json(event)}\n${json({ level: 50, err: { stack } })}`, 2],
  ["a logger's line that has a type", json({ type: 'error', stack }), 1],
])('reads %s', async (_, content, count) => {
  const { code, out } = await cli(content);
  expect(code).toBe(0);
  expect(out.match(/^TypeError: café$/gm)).toHaveLength(count);
  expect(out.match(/at pay \(src\/pay\.ts:2:3\)\n.*\n +> 2 \| {3}throw/g)).toHaveLength(count);
});

test("leaves out the trace that Chrome's console adds below a stack", async () => {
  const { out } = await cli(`${stack}\nQs @ app.js:1\n(anonymous) @ app.js:1`, '--json');
  expect(JSON.parse(out).exceptions[0].frames).toMatchObject([{ function: 'pay' }]);
});

test('--json keeps the shape of the input', async () => {
  const frames = [{ function: 'pay', file: 'src/pay.ts', line: 2 }];
  const mapped = { exceptions: [{ stack, frames }] };
  expect(JSON.parse((await cli(json(batch), '--json')).out)).toMatchObject({
    sentAt: 1,
    events: [mapped],
  });

  const { out } = await cli(
    `${json(event)}\n${json({ type: 'feedback', message: '\u009b\t' })}`,
    '--json',
  );
  expect(out).not.toContain('\u009b');
  expect(out.split('\n').map((line) => JSON.parse(line))).toMatchObject([
    mapped,
    { message: '\u009b\t' },
  ]);
});

test.each([
  ['', 'It is empty'],
  ['hello', 'neither JSON nor a stack'],
  [json(batch).slice(0, 30), 'It is not valid JSON'],
  [`${json(event)}\n\n{oops`, 'Line 3 is not valid JSON'],
  [`12:00:01 ${json(event)}\n12:00:02 ${json(event).slice(0, -9)}`, 'Line 2 is not valid JSON'],
  [`Error: x\n    at Qs (${URL}:1:9`, 'Line 2 looks like a frame'],
  ['{"a":1}', 'neither a batch'],
  ['{"type":"error"}', '"exceptions"'],
  [json({ ...batch, version: 2 }), 'version 2'],
  [Buffer.from(stack, 'latin1'), 'Save it as UTF-8'],
])('refuses %j', async (content, message) => {
  expect(await cli(content)).toMatchObject({ code: 2, err: expect.stringContaining(message) });
});

test('exits with 1 when nothing maps, and still prints the frames', async () => {
  const { code, out, err } = await cli(stack, '--maps', join(folder, 'absent'));
  expect([code, out, err]).toEqual([
    1,
    expect.stringContaining(`${URL}:1:9`),
    expect.stringContaining('absent does not exist'),
  ]);
});

test('says which line it could not read, and maps the others', async () => {
  const { code, out, err } = await cli(`${stack}\n    at Zs (https://app.test/ap\u001b…`);
  expect([code, out]).toEqual([0, expect.stringContaining('at pay')]);
  expect(err).toMatch(/Line 3 looks like a frame.*at Zs/);
  expect(err).not.toContain('\u001b');
});

test.each([`Uncaught TypeError: café\n    Qs ${URL}:1`, 'Uncaught TypeError: café\nQs @ app.js:1'])(
  'blames the missing columns of %j, and not the maps',
  async (content) => {
    const { code, err } = await cli(content);
    expect([code, err]).toEqual([1, expect.stringContaining('have no columns')]);
    expect(err).not.toContain('--maps');
  },
);

test('explains its usage', async () => {
  expect(await cli('', '--help')).toMatchObject({
    code: 0,
    out: expect.stringContaining('Exit codes'),
  });
  expect(await cli('', '--jsno')).toMatchObject({
    code: 2,
    err: expect.stringContaining('--jsno'),
  });
});
