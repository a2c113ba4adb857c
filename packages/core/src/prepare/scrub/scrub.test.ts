import fc from 'fast-check';
import { expect, test } from 'vitest';
import { scrubText } from './scrub';
import { createTestClient } from '../../testing';

const JWT = 'eyJhbGciOiJub25lIn0.eyJzdWIiOiJ0ZXN0In0.c2lnbmF0dXJl';

test.each([
  ['https://me:p@ss@api.test/a?q=cats&page=2', 'https://api.test/a?q=&page='],
  ['GET /search?q=cats failed', 'GET /search?q= failed'],
  ['https://a.test/cb#access_token=abc&state=1', 'https://a.test/cb#access_token=&state='],
  ['https://a.test/#/orders/7?tab=paid', 'https://a.test/#/orders/7?tab='],
  ['{"url":"/a?b=c","ok":1}', '{"url":"/a?b=","ok":1}'],
  ['https://a.test/?args[]=mine', 'https://a.test/?args[]='],
  ['at f (https://a.test/app.js?v=12&token=x:3:45)', 'at f (https://a.test/app.js?v=&token=:3:45)'],
  ['f@https://a.test/app.js?v=12:3:45', 'f@https://a.test/app.js?v=:3:45'],
  [
    'Caused by: Error: No: {"response":{},"request":{"query":"q","variables":{"a":1}}}\n    at f',
    'Caused by: Error: No\n    at f',
  ],
  ['sent Bearer abc.DEF-123', 'sent [redacted]'],
  ['Authorization: Basic dXNlcjpwdw== sent', 'Authorization: [redacted] sent'],
  [`bad ${JWT}!`, 'bad [redacted]!'],
  ['password=hunter2 refused', 'password=[redacted] refused'],
  ['{"apiKey":"two words","n":1}', '{"apiKey":[redacted]","n":1}'],
  ['card 4111 1111 1111 1111.', 'card [redacted].'],
  ['card 3782-822463-10005', 'card [redacted]'],
  ['paid 42 4111111111111111 12/29', 'paid 42 [redacted] 12/29'],
  ['4111 1111 1111 1111 123', '[redacted] 123'],
  ['card 4222 2222 2222 2', 'card [redacted]'],
  [
    'token: "cut\n    at f (https://a.test/a.js:1:2)',
    'token: [redacted]\n    at f (https://a.test/a.js:1:2)',
  ],
  ['{"password_confirmation":"hunter2"}', '{"password_confirmation":[redacted]"}'],
  [
    'AWS_SECRET_ACCESS_KEY=abc x-secret-key: abc',
    'AWS_SECRET_ACCESS_KEY=[redacted] x-secret-key: [redacted]',
  ],
  ["{ password: 'two words' }", "{ password: [redacted]' }"],
  ['password = hunter2, pwd:hunter2', 'password = [redacted] pwd:[redacted]'],
  [String.raw`"{\"token\":\"abc\"}"`, String.raw`"{\"token\":[redacted]"}"`],
  ['Authorization: Token abc sent', 'Authorization: [redacted] sent'],
  ['Cookie: theme=dark; sid=abc\nnext', 'Cookie: [redacted]\nnext'],
  ['no user josé@bücher.example', 'no user [redacted]'],
  [
    'at eval (eval at f (https://a.test/a.js?v=1:3:45), <anonymous>:1:1)',
    'at eval (eval at f (https://a.test/a.js?v=:3:45), <anonymous>:1:1)',
  ],
  ['no user a.b+c@mail.example.org, or 1@163.com', 'no user [redacted], or [redacted]'],
  ['https://a.test/users/a%40b.org/edit', 'https://a.test/users/[redacted]/edit'],
])('masks %s', (text, expected) => {
  expect(scrubText(text)).toBe(expected);
});

test.each([
  'at f (https://cdn.test/pkg@1.2.3/x.js:1:2)',
  'at f (https://cdn.test/@scope/pkg@1.2.3-beta.rc/x.js:1:2)',
  'at f (https://a.test/node_modules/.pnpm/react-dom@18.2.0_react@18.2.0/index.js:1:2)',
  'Object.render@https://a.test/assets/app.js:1:2',
  'render@app.min.js:1:2',
  'JsonWebTokenError: expired\n    at f (http://token-ui:8080/a.js:1:2)',
  'Failed to load <img> https://a.test/logo@2x.png',
  'at f (https://a.test/assets/token-refresh:10:5)',
  'at getToken (https://a.test/auth/token:10:5)',
  "SyntaxError: Unexpected token '<'",
  'order 4111111111111112 at 1700000000004',
  'Minified React error #31; visit https://react.dev/errors/31?args[]=object&args[]=x for more',
])('leaves %s alone', (text) => {
  expect(scrubText(text)).toBe(text);
});

test('every part of an event is scrubbed, on a copy, except the user and our own fields', () => {
  const client = createTestClient({ release: 'web@main.abc' });
  const secret = { Password: 'hunter2', note: 'to a@b.org', 'c@d.org': [{ csrfToken: { a: 1 } }] };
  const clean = {
    Password: '[redacted]',
    note: 'to [redacted]',
    '[redacted]': [{ csrfToken: '[redacted]' }],
  };
  client.setUser({ id: 1, email: 'me@example.org', url: 'https://a.test/?u=1' });
  client.setContext('form', secret);
  client.setTags({ owner: 'a@b.org' });
  client.addBreadcrumb({ message: 'to a@b.org', data: secret });
  const error = Object.assign(new Error('to a@b.org', { cause: `got ${JWT}` }), secret);
  client.captureException(error, {
    extra: { ...secret, user: 'a@b.org' },
    componentStack: '\n at A (https://a.test/a.js?k=hunter2:1:2)',
  });

  const [event] = client.errors;
  expect(event).toMatchObject({
    release: 'web@main.abc',
    user: { id: 1, email: 'me@example.org', url: 'https://a.test/?u=1' },
    contexts: { form: clean },
    breadcrumbs: [{ data: clean }],
    extra: clean,
    exceptions: [{ props: clean }, { message: 'got [redacted]' }],
  });
  expect(JSON.stringify(event)).not.toMatch(/hunter2|a@b|c@d|eyJ/);
  expect(error).toMatchObject({ message: 'to a@b.org', Password: 'hunter2' });
});

test('`scrub` extends masking without touching the structure, or turns it off', () => {
  const extended = createTestClient({ scrub: { keys: ['name', /^iban$/gi], patterns: [/#\d+/] } });
  const off = createTestClient({ scrub: false });
  for (const client of [extended, off]) {
    client.captureMessage('#1 and #2', { extra: { name: 'A', iban: 1, IBAN: 2, token: 3 } });
  }
  expect(extended.errors[0].exceptions[0]).toEqual({
    stack: expect.stringContaining('scrub.test.ts'),
    name: 'Message',
    message: '[redacted] and [redacted]',
  });
  expect(new Set(Object.values(extended.errors[0].extra))).toEqual(new Set(['[redacted]']));
  expect(off.errors[0].extra).toEqual({ name: 'A', iban: 1, IBAN: 2, token: 3 });
});

test('`keepParams` keeps the values of whole names, and still masks secrets in them', () => {
  const keepParams = ['page', 'filter', 'to', /^utm_/];
  expect(
    scrubText('/a?page=2&filter={bad&homepage=x&q=cats&utm_source=mail&to=a@b.org', { keepParams }),
  ).toBe('/a?page=2&filter={bad&homepage=&q=&utm_source=mail&to=[redacted]');
});

test('a pattern may be a string, and data may be a bare text', () => {
  const client = createTestClient({ scrub: { patterns: ['a.c'] } });
  client.addBreadcrumb({ data: 'to a@b.org' as any });
  client.captureMessage('a.c abc a.c', { extra: { cardNumber: 4111111111111111 } });
  expect(client.errors).toMatchObject([
    {
      exceptions: [{ message: '[redacted] abc [redacted]' }],
      breadcrumbs: [{ data: 'to [redacted]' }],
      extra: { cardNumber: '[redacted]' },
    },
  ]);
});

test('property: a secret is gone wherever it stands, and scrubbing again changes nothing', () => {
  const word = fc.stringMatching(/^Z[a-zA-Z0-9]{8,20}$/);
  const carriers = [
    (secret) => `https://a.test/p?x=${secret}`,
    (secret) => `/p?a=1&b=${secret}#top`,
    (secret) => `https://u:${secret}@a.test/`,
    (secret) => `https://a.test/#id=${secret}`,
    (secret) => `Bearer ${secret}`,
    (secret) => `${secret}@example.org`,
    (secret) => `client_secret=${secret}`,
    (secret) => `${JWT}${secret}`,
  ];
  fc.assert(
    fc.property(
      fc.lorem(),
      fc.constantFrom(...carriers),
      word,
      fc.string(),
      (before, carry, secret, after) => {
        const scrubbed = scrubText(`${before} ${carry(secret)}\n${after}`);
        expect(scrubbed).not.toContain(secret);
        expect(scrubText(scrubbed)).toBe(scrubbed);
      },
    ),
    { seed: 2, numRuns: 2000 },
  );
});

test('property: a frame keeps its script path and position', () => {
  const segment = fc.stringMatching(/^[a-z][\w-]{0,10}(@\d\.\d\.\d)?$/);
  const position = fc.integer({ min: 1, max: 999_999 });
  fc.assert(
    fc.property(
      fc.array(segment, { minLength: 1 }),
      fc.webQueryParameters(),
      position,
      position,
      fc.boolean(),
      (path, value, line, column, isV8) => {
        const script = `https://a.test/${path.join('/')}.js?v=`;
        const frame = (url) =>
          isV8 ? `    at a.b (${url}:${line}:${column})` : `a.b@${url}:${line}:${column}`;
        expect(scrubText(frame(script + value.replaceAll('&', '')))).toBe(frame(script));
      },
    ),
    { seed: 3, numRuns: 1000 },
  );
});

test('text built to make patterns backtrack still finishes', () => {
  // Quadratic work on a text of this size would run into the test's time-out.
  for (const unit of [
    'a',
    'a@',
    'a.',
    '?a',
    '?a=',
    ':1',
    '://',
    'eyJ-',
    '4 ',
    'token',
    'token":"',
    'bearer ',
    'token=a; ',
    'é',
    '/a',
    'file:/users',
    'C:/home/',
    '/invite/1',
    '/.js',
    '/a?b',
    'token: invalid',
    '.js)',
    '-',
    '1.',
    'sk-',
    'token: a ',
    'tokenType',
    'Bearer a',
  ]) {
    expect(scrubText(`?k=${unit.repeat(100_000)}`)).toMatch(/^\?k=/);
    expect(scrubText(`/invite/${unit.repeat(100_000)}`)).toMatch(/^\/invite\//);
    expect(scrubText(`${unit.repeat(100_000)}\nend`)).toMatch(/(end|\])$/);
  }
});

test("React 18's link to a numbered error keeps its number", () => {
  const message =
    'Minified React error #130; visit https://reactjs.org/docs/error-decoder.html?invariant=130&args[]=undefined for the full message';
  expect(scrubText(message)).toBe(message);
  expect(scrubText('https://app.test/?invariant=130')).toBe('https://app.test/?invariant=');
});
