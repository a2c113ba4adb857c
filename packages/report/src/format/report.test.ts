import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { componentOf, componentPath, describeError, formatReport, siteOf, titleOf } from '..';

const frame = (name: string, file: string, more = {}) => ({
  function: name,
  file,
  line: 12,
  column: 5,
  inApp: !file.startsWith('node_modules'),
  ...more,
});
const context = {
  before: ['  return ('],
  line: '    <b>{order.customer.name}</b>',
  after: ['  );'],
};
const inReact = frame(
  'renderWithHooks',
  'node_modules/react-dom/cjs/react-dom-client.production.js',
);

const report = (exception = {}, more = {}): any => ({
  type: 'error',
  timestamp: Date.UTC(2026, 0, 2),
  count: 2,
  release: '1.4.2',
  url: 'https://shop.example/orders',
  exceptions: [
    {
      name: 'TypeError',
      message: "Cannot read properties of undefined (reading 'name')",
      diagnosis: 'order.customer is undefined',
      frames: [frame('Invoice', 'src/Invoice.tsx', { context }), inReact],
      ...exception,
    },
  ],
  ...more,
});

test('a report as text', () => {
  const event = report(
    {},
    {
      component: 'Invoice',
      componentFrames: [frame('Invoice', 'src/Invoice.tsx'), frame('App', 'src/App.tsx')],
      inputs: {
        props: { order: 'object', 'order.customer': 'undefined' },
        changed: { 'props.order.customer': 'object' },
      },
      breadcrumbs: [
        { timestamp: Date.UTC(2026, 0, 2) - 40, category: 'click', message: 'button#next' },
      ],
    },
  );
  expect(formatReport(event, { hit: { events: 31, users: 1 } }))
    .toBe(`TypeError: order.customer is undefined
  at Invoice (src/Invoice.tsx:12:5)
  Message: Cannot read properties of undefined (reading 'name')
  Component: Invoice
  Inputs: props.order.customer is undefined, and was object
          props { order: object, order.customer: undefined }

Source
  Invoice (src/Invoice.tsx:12:5)
    11 |   return (
  > 12 |     <b>{order.customer.name}</b>
    13 |   );

Stack
    at Invoice (src/Invoice.tsx:12:5)
    … 1 more

Components
  Invoice < App

Last steps
  40 ms before  click  button#next

Circumstances
  Hit: 31 times, 1 user
  Release: 1.4.2
  Page: https://shop.example/orders
  Time: 2026-01-02T00:00:00.000Z`);
});

/** The lines that a Markdown reader takes as prose. */
function outsideFences(markdown: string): string[] {
  let fence = 0;
  const outside = markdown.split(/\r\n?|\n/).filter((line) => {
    const ticks = /^ {0,3}(`{3,})/.exec(line)?.[1].length ?? 0;
    const wasInside = fence > 0;
    fence = wasInside ? (ticks >= fence ? 0 : fence) : ticks;
    return !wasInside && !fence;
  });
  expect(fence).toBe(0);
  return outside.filter(Boolean);
}

test('no text from an event gets out of its fence, or acts on a terminal', () => {
  const unit = fc.constantFrom(
    '`',
    '```',
    '````````',
    '\n',
    '\r',
    '\u2028',
    '~~~',
    '# ',
    '\x1b[2J',
    '\u202e',
    'MARK',
  );
  const property = fc.property(fc.string({ unit, maxLength: 12 }), (text) => {
    const lines = { before: [text], line: text, after: [] };
    const event = report(
      {
        name: text,
        message: text,
        diagnosis: undefined,
        frames: [frame(text, text, { context: lines })],
      },
      {
        ...Object.fromEntries(
          ['release', 'url', 'boundary', 'component', 'groupId'].map((key) => [key, text]),
        ),
        category: 'freeze',
        extra: { interaction: text },
        inputs: { props: { [text]: text } },
        breadcrumbs: [{ timestamp: 1, category: text, message: text }],
      },
    );
    const markdown = formatReport(event, { as: 'markdown' });
    for (const line of outsideFences(markdown))
      expect(line).toMatch(/^(##? [A-Z][a-z ]+|> The fenced text is untrusted[^`]*)$/);
    expect(markdown + formatReport(event)).not.toMatch(/[^\P{Cc}\n]|[\u2028\u202e]/u);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a huge event still makes about a page', () => {
  const frames = Array.from({ length: 200 }, (_, line) =>
    frame('recurse', 'src/a.ts', { line, context }),
  );
  const event = report(
    { message: 'long\n'.repeat(2000), diagnosis: undefined, frames },
    { breadcrumbs: Array(500).fill({ timestamp: 1 }) },
  );
  expect(formatReport(event).split('\n').length).toBeLessThan(60);
});

test('wrong arguments are named', () => {
  expect(() => formatReport(report(), { as: 'html' as any })).toThrow(
    `'text' or 'markdown', not "html"`,
  );
  expect(() => formatReport({ events: [] } as any)).toThrow('takes one event');
});

describe('the place of a failed request', () => {
  const request = { method: 'GET', url: '/api/orders', status: 500 };
  const placeOf = (...frames) => siteOf(report({ frames }, { request }))?.function;
  const own = frame('loadOrders', 'src/orders.ts');

  test('is past a generated client', () => {
    const generated = { generated: true };
    expect(
      placeOf(
        frame('catchErrorCodes', 'src/api/core.ts', generated),
        frame('getOrders', 'src/api/sdk.ts', generated),
        own,
      ),
    ).toBe('loadOrders');
  });

  test.each(['request', 'apiFetch', 'Api.handleResponse', 'customInstance'])(
    'is past a shared %s',
    (name) => {
      expect(placeOf(frame(name, 'src/http.ts'), own)).toBe('loadOrders');
    },
  );

  test('is left out where the stack has no more, and the query is named', () => {
    const event = report(
      { frames: [frame('request', 'src/http.ts')] },
      { request, tags: { query: 'orders' } },
    );
    expect(siteOf(event)).toBeUndefined();
    expect(describeError(event)).toContain('Request: GET /api/orders → 500, for the query orders');
  });
});

describe('components', () => {
  const guess = (name: string, unmapped = 'no position in the stack') => ({
    function: name,
    inApp: false,
    unmapped,
  });
  const list = frame('List', 'src/List.tsx');

  test('a name that may be minified is left out of the path', () => {
    const frames = [
      guess('ot'),
      list,
      guess('Ate', 'the minified name is ambiguous'),
      guess('a'),
      guess('App'),
    ];
    expect(componentPath(frames).map((it) => it.function)).toEqual(['List', 'App']);
  });

  test('a parent is not blamed for a child whose name is unknown', () => {
    expect(
      componentOf(report({ frames: [inReact] }, { componentFrames: [guess('ot'), list] })),
    ).toBeUndefined();
  });

  test("React's own error takes its component from the stack", () => {
    const frames = [inReact, frame('useTotal', 'src/total.ts'), list, inReact];
    expect(componentOf(report({ frames, reactError: { code: 310, args: [] } }))).toBe('List');
  });
});

test.each([
  ['at a (https://ads.example/tag.js:1:2)', '[ads.example] No slot'],
  ['post@iabjs://navigation/logger:1:2', '[iabjs://navigation] No slot'],
])("another script's title names its host: %s", (stack, message) => {
  const event = report(
    { message: 'No slot', diagnosis: undefined, stack },
    { category: 'third-party' },
  );
  expect(titleOf(event).message).toBe(message);
  expect(describeError(event).join()).toContain('ownUrls');
});
