import { inspect } from 'node:util';
import { parseStack } from '@firebreak/report';
import { describe, expect, test } from 'vitest';
import { readInput } from '../input';

const URL = 'https://app.test:8443/assets/(shop)/app-B7xk2Qw9.js';
const PLAIN_URL = 'https://app.test/assets/app-B7xk2Qw9.js';
const MESSAGE = "Cannot read properties of undefined (reading 'total')";
const TITLE = `TypeError: ${MESSAGE}`;
const POSITIONS = ['15:14280', '15:9071', '8:112'];
const [A, B, C] = POSITIONS.map((position) => `${PLAIN_URL}:${position}`);

const v8 = `${TITLE}\n    at Object.Qs [as total] (${A})\n    at ${B}\n    at async Zs (${C})`;
const gecko = `${TITLE}\nQs@${A}\n@${B}\nasync*Zs@${C}`;

function read(text: string) {
  const { documents, problems } = readInput(Buffer.from(text));
  const errors = documents.map(({ exceptions: [{ name, message, stack }] }: any) => ({
    title: `${name}: ${message}`,
    frames: parseStack(stack).map(({ function: called, file, line, column }) =>
      file ? `${file}:${line}:${column}` : called,
    ),
  }));
  return { errors, problems };
}

const clean = (frames = [A, B, C], title: unknown = TITLE) => ({
  errors: [{ title, frames }],
  problems: [],
});
const prefix = (text, toPrefix) =>
  text
    .split('\n')
    .map((line, at) => toPrefix(at) + line)
    .join('\n');
const link = (text, wrap) => text.replace(/https:[^\s)]+/g, wrap);
const escaped = (text) => JSON.stringify(text).slice(1, -1);
const cutAt = (text, width) => text.replace(new RegExp(`.{${width}}(?=.)`, 'g'), '$&\n');
const wrapAt = (text, width) =>
  text.replace(new RegExp(`(?=.{${width + 1}})(.{0,${width - 1}}\\S|\\S+) +`, 'g'), '$1\n');

const wrappers: Record<string, (stack: string) => string> = {
  'by itself': (stack) => stack,
  'among prose': (stack) =>
    `Hi, look at this\n\n${stack}\n\nSeen at 12:30:45 on db.test:5432. Thanks`,
  'with no indent': (stack) => stack.replace(/^ +/gm, ''),
  'double-spaced': (stack) => stack.replaceAll('\n', '\n\n'),
  'before the properties that Node prints': (stack) => `${stack} {\n  code: 'E1'\n}`,
  'with a fence on its first and last lines': (stack) => `\`\`\`${stack}\`\`\``,
  'quoted twice in a mail': (stack) => prefix(stack, () => '> > '),
  'behind timestamps': (stack) => prefix(stack, (at) => `2026-03-01T12:30:${58 + at}.007Z `),
  "behind syslog's prefix": (stack) => prefix(stack, (at) => `Mar  1 12:30:0${at} web node[71]: `),
  "behind Compose's prefix, with another service between": (stack) =>
    prefix(stack, () => 'web-1  | ').replace(/\n(?=.*$)/, '\ndb-1   | checkpoint complete\n'),
  'behind line numbers': (stack) => prefix(stack, (at) => `${98 + at}\t`),
  "behind a logger's word for an error": (stack) => prefix(stack, () => '[ERROR] Error: '),
  'in bold': (stack) => stack.replace(/.+/g, '**$&**'),
  'out of a URL': (stack) => `https://app.test/help?stack=${encodeURIComponent(stack)}`,
  'with bars for line breaks': (stack) => stack.replaceAll('\n', ' | '),
  'broken with a hanging indent': (stack) => stack.replaceAll('/app-', '/app\n      -'),
  'as a list': (stack) => prefix(stack, () => '- '),
  'in a table': (stack) => stack.replace(/\n(.+)/g, '\n| $1 |'),
  'with escapes and no quotes': escaped,
  'with escaped CRLF and slashes': (stack) =>
    escaped(stack.replaceAll('\n', '\r\n')).replaceAll('/', '\\/'),
  'as a fragment of JSON': (stack) => `  "stack": ${JSON.stringify(stack)},`,
  'as a logfmt field': (stack) => `time=12:30:45 level=error stack=${JSON.stringify(stack)} user=7`,
  "in a logger's JSON": (stack) => JSON.stringify({ level: 50, err: { stack }, msg: 'failed' }),
  'in JSON within JSON': (stack) => JSON.stringify({ log: JSON.stringify({ stack }) }),
  "in Docker's log, a line each": (stack) =>
    stack.replace(/.+/g, (line) => JSON.stringify({ log: `${line}\n`, stream: 'stderr' })),
  'as a JSON list of lines': (stack) => JSON.stringify(stack.split('\n')),
  'as Node inspects a long string': (stack) => inspect({ stack }).replace(/"/g, "'"),
  'on one line': (stack) => stack.replace(/\s+/g, ' '),
  "with syslog's escapes": (stack) => stack.replaceAll('\n', '#012'),
  'as HTML': (stack) => `<pre>${stack.replaceAll('\n', '<br>').replaceAll('  ', '&nbsp; ')}</pre>`,
  "in Jira's markup": (stack) => `{code:java}${link(stack, '[$&]')}{code}`,
  "with Jira's labelled links": (stack) => link(stack, '[app.js|$&]'),
  "with Slack's links": (stack) => link(stack, '<$&>'),
  "with Slack's labelled links": (stack) => link(stack, '<$&|app.js>'),
  "with Markdown's links": (stack) => link(stack, '[$&]($&)'),
  "with Outlook's links": (stack) => link(stack, '$&<$&>'),
};

describe.each([
  ['V8', v8],
  ['Firefox', gecko],
])("%s's stack", (_engine, stack) => {
  test.each(Object.entries(wrappers))('%s', (_name, wrap) => {
    expect(read(wrap(stack))).toEqual(clean());
  });

  const widths = Array.from({ length: 70 }, (_, at) => 24 + at);
  const anyTitle = expect.stringMatching(/^TypeError: Cannot/);

  test.each([
    ['cut by a terminal', (width) => cutAt(stack, width)],
    ['wrapped by a mail program', (width) => wrapAt(stack, width)],
    ['wrapped, then quoted', (width) => prefix(wrapAt(stack, width), () => '> ')],
    [
      'behind timestamps, then cut',
      (width) =>
        cutAt(
          prefix(stack, () => '12:30:45 '),
          width + 20,
        ),
    ],
    ['on one line, then wrapped', (width) => wrapAt(stack.replace(/\s+/g, ' '), width)],
    ['in a JSON log, then wrapped', (width) => wrapAt(`stack=${JSON.stringify(stack)}`, width)],
    ['in a JSON log, then cut', (width) => cutAt(`stack=${JSON.stringify(stack)}`, width)],
  ])('%s, at any width', (_name, wrap) => {
    for (const width of widths)
      expect(read(wrap(width)), wrap(width)).toEqual(clean(undefined, anyTitle));
  });

  test('twice over is two errors', () => {
    for (const text of [
      `${stack}\n${stack}`,
      escaped(`${stack}\n${stack}`),
      `${stack} ${stack}`.replace(/\s+/g, ' '),
    ]) {
      expect(read(text).errors).toEqual([...clean().errors, ...clean().errors]);
    }
  });
});

const [a, b, c] = POSITIONS.map((position) => `app.js:${position}`);

test.each([
  [
    "Safari's console",
    `[Error] ${TITLE}\n\t(anonymous function) (${a})\n\tQs (${b})\n\tGlobal Code (${c})`,
    [a, b, c],
  ],
  ["Safari's inspector", `${TITLE}\n(anonymous function) — ${a}\nQs — ${b}`, [a, b]],
  ["Safari's stack", `${TITLE}\nforEach@[native code]\nglobal code@${A}\n${B}`, ['forEach', A, B]],
  [
    "Firefox's console",
    `Uncaught ${TITLE} ${a}\n    Qs ${A}\n    React 3\n    <anonymous> ${B}`,
    [A, B],
  ],
  [
    "Chrome's console",
    `app.js:15 Uncaught ${TITLE} (at ${a})\n    at Qs (${a})\nQs @ app.js:15`,
    [a],
  ],
  ["Sentry's text", `${TITLE}\n  at Qs(${A})\n  at ? (${B})`, [A, B]],
  ['places before names', `${TITLE}\n${A} Qs\n${B} Zs`, [A, B]],
  ["Hermes's addresses", `${TITLE}\n  at Qs (address at ${a})`, [a]],
  ["Safari's evaluated code", `${TITLE}\nQs@${A}\neval code\nZs@${B}`, [A, 'eval code', B]],
  ['a message and its place alone', `Uncaught ${TITLE} ${a}`, [a]],
  [
    "Node's crash",
    `/srv/app.js:15\n  x.total\n    ^\n\n${TITLE}\n    at Qs (/srv/my app/${a})\n    at run (node:internal/main:7:5)`,
    [`/srv/my app/${a}`, 'node:internal/main:7:5'],
  ],
  ['Windows paths', `${TITLE}\n    at Qs (C:\\new\\test\\${a})`, [`C:\\new\\test\\${a}`]],
  [
    'a port and parentheses in the URL',
    `${TITLE}\n    at Qs (${URL}:1:9)\n    at ${URL}?v=2:1:5`,
    [`${URL}:1:9`, `${URL}?v=2:1:5`],
  ],
  [
    'a component stack',
    `${TITLE}\n    at Qs (${A})\n    at div\n    at main (<anonymous>)\n    at Zs (${B})`,
    [A, 'div', 'main', B],
  ],
  [
    'a component stack on one line',
    `${TITLE} at Qs (${A}) at div at li at Zs (${B})`,
    [A, 'div', 'li', B],
  ],
  [
    'a component stack behind timestamps',
    prefix(`${TITLE}\n  at Qs (${A})\n  at div\n  at Zs (${B})`, (at) => `12:30:0${at} `),
    [A, 'div', B],
  ],
])('reads %s', (_name, text, frames) => {
  expect(read(text)).toEqual(clean(frames));
});

test('reads evaluated code as the parser does, in one frame', () => {
  const lines = [
    `    at eval (eval at Qs (${A}), <anonymous>:1:30)`,
    `f@${PLAIN_URL} line 3 > eval:1:9`,
  ];
  for (const line of lines) {
    const [{ file, line: row, column }] = parseStack(line);
    expect(read(`${TITLE}\n${line}`)).toEqual(clean([`${file}:${row}:${column}`]));
  }
});

test('takes no frame from a message, and keeps all its lines', () => {
  const title = 'SyntaxError: Bad token at config.js:3:5\nExpected a comma';
  expect(read(`${title}\n    at Qs (${A})`)).toEqual(clean([A], title));
});

test.each([
  `    at Zs (${PLAIN_URL}:15:90`,
  `    at Zs (${PLAIN_URL})`,
  `    at ${PLAIN_URL}:15:90…`,
  `Zs@https://app.te`,
  `  File "${PLAIN_URL}", line 15, in Zs`,
  `    at Zs （${PLAIN_URL}：15：90）`,
])('says that it cannot read %j', (line) => {
  const { errors, problems } = read(`${TITLE}\n    at Qs (${A})\n${line}\n    at Ys (${C})`);
  expect(errors).toEqual(clean([A, C]).errors);
  expect(problems).toEqual([expect.stringMatching(/^Line 3 looks like a frame/)]);
});

test.each([
  ':1',
  'a.js:1:',
  'at ',
  '(',
  '@',
  '"',
  '\\n',
  '<a://',
  'a://',
  '[',
  ' ',
  'Error',
  'a',
  '1\n',
  'at a (\n',
  'a="\n',
])('gets through a flood of %j', (piece) => {
  const { errors } = read(`${piece.repeat(50_000)}\n\n${v8}`);
  expect(errors.at(-1)).toEqual(clean().errors[0]);
});
