import { expect, test } from 'vitest';
import { renderEvent } from './render-event';

const library = (name) => ({
  function: name,
  file: 'node_modules/r.js',
  line: 1,
  column: 1,
  inApp: false,
});

test('shows frames, source, causes and the component path', () => {
  const context = { before: ['function Row() {'], line: '\tthrow fail();', after: ['}'] };
  const frames = [
    { function: 'Row', file: 'src/Row.tsx', line: 9, column: 8, inApp: true, context },
    ...['a', 'b', 'c'].map(library),
    { file: 'http://x/ad.js', line: 1, column: 5, inApp: true, unmapped: 'no map' },
  ];
  const event: any = {
    type: 'error',
    level: 'error',
    source: 'boundary',
    boundary: 'prices',
    count: 3,
    exceptions: [
      { name: 'Error', message: 'one\ntwo', frames },
      { name: 'TypeError', message: 'inner', parent: 0, frames: [] },
    ],
    componentFrames: [
      frames[0],
      { function: 'QS', inApp: false, unmapped: 'x' },
      library('Router'),
      { function: 'App', inApp: true },
    ],
  };
  expect(renderEvent(event, { color: false }).split('\n')).toEqual([
    'Error: one',
    '  | two',
    '    at Row (src/Row.tsx:9:8)',
    '         8 | function Row() {',
    '      >  9 |   throw fail();',
    '           |         ^',
    '        10 | }',
    '    at a (node_modules/r.js:1:1)',
    '    … 2 more in libraries',
    '    at <anonymous> (http://x/ad.js:1:5) [no map]',
    '  Caused by TypeError: inner',
    '  Components: Row < App',
    '  error · from boundary "prices" · 3 times',
  ]);
  expect(renderEvent(event, { color: false, allFrames: true })).toContain('at c (node_modules');
});

test('lets no text of an event act on the terminal', () => {
  const text = '\u001b]0;title\u0007\u009b2J\r\u202e';
  const frame = {
    function: text,
    file: text,
    line: 1,
    inApp: true,
    unmapped: text,
    context: { before: [text], line: text, after: [] },
  };
  const exceptions = [
    { name: text, message: text, frames: [frame], reactError: { explanation: text } },
    { name: text, message: text, stack: text },
  ];
  const events: any[] = [
    {
      type: 'error',
      exceptions,
      componentFrames: [frame],
      url: text,
      release: text,
      source: text,
      boundary: text,
    },
    { type: 'feedback', message: `${text}\n` },
    { type: text },
  ];
  for (const event of events) {
    const plain = renderEvent(event, { color: false });
    expect(plain).toContain('\\u001b]0;title\\u0007\\u009b2J\\u000d\\u202e');
    expect(plain.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    const styles = /\p{Cc}\[\d+m/gu;
    expect(renderEvent(event, { color: true }).replace(styles, '')).toBe(plain);
  }
});

const linesOf = (fields, frames = []) =>
  renderEvent(
    {
      type: 'error',
      level: 'error',
      exceptions: [{ name: 'Error', message: 'boom', frames }],
      ...fields,
    },
    { color: false },
  ).split('\n');

test("folds React's frames, also those that a dev server has not mapped", () => {
  const app = { function: 'App', file: 'src/App.tsx', line: 11, column: 3, inApp: true };
  const react = {
    ...library('beginWork'),
    file: 'http://localhost/node_modules/.vite/deps/react-dom_client.js',
    unmapped: 'no map',
  };
  const router = { ...library('useRoutes'), file: 'node_modules/react-router/dist/index.js' };
  expect(linesOf({}, [app, react, react, app, router, react]).slice(1, -1)).toEqual([
    '    at App (src/App.tsx:11:3)',
    '    … 2 in React',
    '    at App (src/App.tsx:11:3)',
    '    at useRoutes (node_modules/react-router/dist/index.js:1:1)',
    '    … 1 more in libraries',
  ]);
  expect(linesOf({}, [react, react])[1]).toContain('at beginWork');
});

test('titles a failed request, and says what became of the page', () => {
  const request = { method: 'PUT', url: 'https://app.test/api/orders/7', status: 500 };
  const exceptions = [{ name: 'AxiosError', message: 'Request failed with status code 500' }];
  const lines = linesOf({ request, exceptions, pageBroken: true, traceId: 'ab12' });
  expect(lines[0]).toContain('PUT /api/orders/:id → 500');
  expect(lines).toContain('  Request: PUT https://app.test/api/orders/7 → 500');
  expect(lines.at(-1)).toBe('  error · page broken · trace ab12');
  expect(linesOf({ handled: false }).at(-1)).toBe('  error · uncaught');
  expect(linesOf({ reduced: true })[1]).toContain('Hint: This report is reduced');
});

test.each([
  ['freeze', { durationMs: 6040, interaction: 'click' }, /6\.04 s.*click/],
  ['blank-screen', { durationMs: 5000, errorId: 'ab12' }, /5\.00 s.*ab12/],
  [
    'tab-crash',
    { ageMs: 90_000, frozen: true, memory: [{ heapBytes: 3.8e9, heapLimitBytes: 4e9 }] },
    /heap/,
  ],
  ['hydration', {}, /server/],
])(
  'gives the hint for a %s, with its facts, to an event that has none',
  (category, extra, facts) => {
    expect(linesOf({ category, extra })[1]).toMatch(/^ {2}Hint: /);
    expect(linesOf({ category, extra })[1]).toMatch(facts);
  },
);

test("says why, and shows the component's source where no frame of the stack is the app's", () => {
  const context = { before: [], line: 'function Badge({ status }) {', after: [] };
  const reactError = { code: 130, explanation: 'Element type is invalid' };
  const frames = [library('createFiber')];
  const lines = linesOf({
    exceptions: [{ name: 'Error', message: 'Minified React error #130', reactError, frames }],
    component: 'Badge',
    componentFrames: [
      { function: 'Badge', file: 'src/Badge.tsx', line: 4, column: 1, inApp: true, context },
    ],
    inputs: { props: { status: 'undefined' } },
  });
  expect(lines[0]).toBe('Error: Element type is invalid');
  expect(lines.join('\n')).toMatch(
    /Component: Badge\n {2}Inputs: .*status[^]*> 4 \| function Badge/,
  );
  const exceptions = [
    { name: 'TypeError', message: 't.a is null', diagnosis: 'order.customer is null' },
  ];
  expect(linesOf({ exceptions }).slice(0, 2)).toEqual([
    'TypeError: order.customer is null',
    '  Message: t.a is null',
  ]);
});
