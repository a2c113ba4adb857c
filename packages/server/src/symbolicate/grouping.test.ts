import fc from 'fast-check';
import { expect, test } from 'vitest';
import { regroup } from '@firebreak/report';
import { createSymbolicator } from '.';
import { compile, errorEvent } from './fixtures/compile';

const groupOf = async (event, map?) =>
  (await createSymbolicator({ maps: () => map }).symbolicate(event)).groupId;

function groupOfSource(source: string) {
  const { map, crash } = compile(source);
  return groupOf(crash(), map);
}

function groupOfMessage(summary: string, fields = {}, props?) {
  const [name, ...message] = summary.split(': ');
  return groupOf(
    errorEvent('', { exceptions: [{ name, message: message.join(': '), props }], ...fields }),
  );
}

const distinct = async (groups: Promise<string>[]) => new Set(await Promise.all(groups)).size;

test('stays through a release that moves and reformats the code', async () => {
  const before = 'function total(cart) {\nreturn cart.items.length\n}\ntotal({})';
  const after = `const added = 1;\n\n${before.replace('return', '    return')}`;
  expect(await distinct([before, after].map(groupOfSource))).toBe(1);
});

test('differs by function, by failing line, by message and by cause', async () => {
  const sources = [
    'function a(x) {\nx.one.y;\nx.two.y\n}\na({})',
    'function a(x) {\nx.one.y;\nx.two.y\n}\na({ one: 1 })',
    'function a() { throw Error("no cart") } a()',
    'function b() { throw Error("no cart") } b()',
    'function a() { throw Error("no user") } a()',
    'function a(m) { throw new TypeError(m) } a("no cart")',
    'function a(m) { throw new TypeError(m) } a("no user")',
  ];
  expect(await distinct(sources.map(groupOfSource))).toBe(sources.length);

  const causedBy = (message) => ({
    exceptions: [
      { name: 'Error', message: 'save failed' },
      { name: 'Error', message, parent: 0 },
    ],
  });
  expect(
    await distinct(['quota', 'denied'].map((cause) => groupOf(errorEvent('', causedBy(cause))))),
  ).toBe(2);
});

test.each([
  [
    'Error: order 17 not found',
    'Error: order 20481 not found',
    'Error: order cus_9aXk2 not found',
    'Error: order deadbeef-aaaa-4bbb-8ccc-abcdefabcdef not found',
  ],
  [
    "TypeError: Cannot read properties of undefined (reading 'rate')",
    'TypeError: can\'t access property "rate", t.discount is undefined',
    "TypeError: undefined is not an object (evaluating 'e.discount.rate')",
  ],
  [
    'TypeError: t.save is not a function',
    "TypeError: Qs.save is not a function. (In 'Qs.save()', 'Qs.save' is undefined)",
  ],
  ['Error: total 12 is over', 'Error: total 1,234.50 is over', 'Error: total 1\u202f234 is over'],
  ['Error: no rows 4', 'Error: no rows 1, 2, 3'],
  ['Error: GET https://a.test/users/1 failed', 'Error: GET https://a.test/users/2?tab= failed'],
  [
    'Error: Failed to load https://a.test/assets/index-BWZOjfxy.js',
    'Error: Failed to load https://a.test/assets/index-B1Z8O5jf.js',
  ],
  ['ReferenceError: gtag is not defined', "ReferenceError: Can't find variable: gtag"],
  ['RangeError: Maximum call stack size exceeded', 'InternalError: too much recursion'],
  [
    'TypeError: Failed to fetch',
    'TypeError: Load failed',
    'TypeError: NetworkError when attempting to fetch resource.',
  ],
  [
    'Error: Minified React error #310; visit https://react.dev/errors/310 for',
    'Error: Minified React error #310; visit https://reactjs.org/docs/error-decoder.html?invariant=310 for',
  ],
])('is one for every wording of %s', async (...wordings) => {
  expect(await distinct(wordings.map((summary) => groupOfMessage(summary)))).toBe(1);
});

test('tells apart properties, React errors and URL paths without a map', async () => {
  const summaries = [
    ...['a', 'b'].map((key) => `TypeError: Cannot read properties of null (reading '${key}')`),
    ...[300, 310].map((code) => `Error: Minified React error #${code}; visit x`),
    ...['users', 'orders'].map((path) => `Error: GET https://a.test/${path} failed`),
  ];
  expect(await distinct(summaries.map((summary) => groupOfMessage(summary)))).toBe(6);
});

test('follows the fingerprint, then the digest', async () => {
  const both = (fields, props?) =>
    ['Error: a', 'Error: b'].map((summary) => groupOfMessage(summary, fields, props));
  expect(await distinct(both({ fingerprint: ['checkout'] }))).toBe(1);
  expect(await distinct([...both({ fingerprint: ['{{ default }}', 'eu'] }), ...both({})])).toBe(4);
  expect(await distinct(both({}, { digest: '123' }))).toBe(1);
  expect(
    await distinct(['1', '2'].map((digest) => groupOfMessage('Error: a', {}, { digest }))),
  ).toBe(2);
});

const onServer = (message: string, frame: string, digest?: string) =>
  groupOf(
    errorEvent('', {
      tags: { side: 'server' },
      exceptions: [
        { name: 'Error', message, stack: `Error: ${message}\n    at ${frame}`, props: { digest } },
      ],
    }),
  );

test("a server's error goes by its message, though each id changes its digest", async () => {
  const frame = 'loadOrder (/app/.next/server/app/page.js:1:2)';
  const groups = [1, 2, 3].map((id) => onServer(`Order ${id} has no lines`, frame, `${id}77`));
  expect(await distinct(groups)).toBe(1);
});

test('an unminified server build needs no maps, in whatever folder it is deployed', async () => {
  const at = (frame: string) => onServer('Not found', frame);
  const user = at('loadUser (/srv/1/server-B1Z8O5jf.js:3:9)');
  expect(await distinct([user, at('async loadUser (file:///srv/2/server-x81Kd0aP.js:7:9)')])).toBe(
    1,
  );
  expect(await distinct([user, at('loadTeam (/srv/1/server-B1Z8O5jf.js:9:9)')])).toBe(2);
  expect(await distinct([at('t (/srv/server.js:1:9)'), at('Qs (/srv/server.js:1:70)')])).toBe(1);
});

test('silent failures go by their kind and route, whatever their figures', async () => {
  const silent = (name: string, route: string, durationMs: number) =>
    groupOfMessage(`${name}: For ${durationMs} ms`, { url: route, extra: { durationMs } });
  const kinds = ['TabCrash', 'Freeze', 'BlankScreen'];
  const onOrders = kinds.flatMap((name) => [
    silent(name, '/orders/1', 5),
    silent(name, '/orders/2', 9),
  ]);
  expect(await distinct(onOrders)).toBe(3);
  expect(await distinct([...onOrders, ...kinds.map((name) => silent(name, '/cart', 5))])).toBe(6);
});

test('the members of an aggregate do not count', async () => {
  const aggregate = (message: string) =>
    groupOf(
      errorEvent('', {
        exceptions: [
          { name: 'AggregateError', message: 'Some uploads failed' },
          { name: 'Error', message, parent: 0, aggregated: true },
        ],
      }),
    );
  expect(await distinct(['too large', 'denied'].map(aggregate))).toBe(1);
});

test("an older client's ky error joins the group of its request", async () => {
  const summary =
    'HTTPError: Request failed with status code 500 Oops: PUT https://a.test/orders/7';
  const request = { method: 'PUT', url: '/orders/8', status: 500 };
  expect(await groupOfMessage(summary)).toBe(await groupOfMessage('AxiosError: ', { request }));
});

test('regrouping names a minified class, and changes nothing the second time', async () => {
  const { map, crash } = compile(`class PaymentError extends Error { name = this.constructor.name }
    function pay() { throw new PaymentError('Declined') }
    pay()`);
  const event = crash();
  expect(event.exceptions[0].name).not.toBe('PaymentError');
  const grouped = await createSymbolicator({ maps: () => map }).symbolicate(event);
  expect(grouped.exceptions[0].name).toBe('PaymentError');
  expect(regroup(grouped)).toEqual(grouped);
});

test('property: any source line and message get an id', () => {
  const pieces = [
    '`',
    '"',
    "'",
    '${',
    '}',
    '+',
    '(',
    ')',
    '\\',
    '%s',
    'new Error(',
    'ab',
    ' ',
    '/a',
  ];
  const text = fc.array(fc.constantFrom(...pieces), { maxLength: 60 }).map((all) => all.join(''));
  fc.assert(
    fc.property(text, text, (line, message) => {
      const frame = { file: 'a.js', inApp: true, context: { before: [line], line, after: [line] } };
      const exceptions = [{ name: 'Error', message, frames: [frame, frame] }];
      expect(regroup(errorEvent('', { exceptions })).groupId).toMatch(/^[\da-f]{16}$/);
    }),
    { seed: 5, numRuns: 500 },
  );
});

test('huge and odd fields still get an id', async () => {
  // Quadratic work on texts of this size would run into the test's time-out.
  const exceptions = [
    { name: `${'1'.repeat(500_000)}x`, message: `[\n${'    "path": [\n'.repeat(100_000)}` },
    { name: 'Object', message: 'a'.repeat(500_000), props: { ...Array(50_000).fill('b') } },
    {
      name: 'ZodError',
      message: '',
      props: { issues: [{ message: 'a', path: [{ toString: 1 }] }] },
    },
  ];
  expect(await groupOf(errorEvent('', { exceptions }))).toMatch(/^[\da-f]{16}$/);
});
