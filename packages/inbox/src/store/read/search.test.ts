import { expect, it } from 'vitest';
import { CHROME, FIREFOX, inGroup, openTestStore } from '../../fixtures/store';

async function setUp() {
  const inbox = openTestStore();
  const cart = inGroup('cart', {
    url: 'https://app.test/cart/7?step=',
    user: { id: 7, email: 'Seven@example.com' },
    tags: { route: '/cart/:id', plan: 'Team "Plus"', beta: true, 'a b': '100%' },
    release: '1.4.2',
    traceId: 'ab'.repeat(16),
  });
  await inbox.saveFrom(
    CHROME,
    cart,
    inGroup('home', { url: 'https://app.test/', user: { id: 70 } }, 'See App.tsx:12'),
  );
  await inbox.saveFrom(
    FIREFOX,
    inGroup('cart', { user: { id: 8 }, count: 3, tags: { plan: 'free' } }),
  );
  return { ...inbox, cart };
}

it('finds errors by key:value', async () => {
  const { idsFor } = await setUp();
  const expected = {
    'user:7': ['cart'],
    'user:seven@EXAMPLE.com': ['cart'],
    'user:7*': ['cart', 'home'],
    'route:/cart/:id': ['cart'],
    'route:/cart': [],
    'url:/cart': ['cart'],
    'url:https://app.test/cart/7?step=2': ['cart'],
    'browser:firefox': ['cart'],
    'browser:"Chrome 143"': ['cart', 'home'],
    'os:windows app.tsx': ['home'],
    'PLAN:"team \\"plus\\""': ['cart'],
    'beta:true release:1.4.2': ['cart'],
    [`trace:${'ab'.repeat(16)}`]: ['cart'],
    '"a b":100%': ['cart'],
    '"a b":1_0*': [],
    'user:7 browser:firefox': [],
    'App.tsx:12': ['home'],
    'TypeError: boom': ['cart'],
    '"see app"': ['home'],
    "user:' OR 1=1 --": [],
    'user:': [],
    'nokey:1': [],
  };
  const found = Object.keys(expected).map((search) => [search, idsFor({ search }).sort()]);
  expect(Object.fromEntries(found)).toEqual(expected);
});

it('leads to an event that matches, and not just to its error', async () => {
  const { list, cart } = await setUp();
  expect(list({ search: 'user:7' }).groups[0].matchedEvent).toBe(cart.id);
});

it('breaks an error down by occurrences, with one name for each user and browser', async () => {
  const { total, keys } = (await setUp()).store.detail('cart').breakdown;
  const shown = keys.map(({ key, values }) => [key, values.map((it) => `${it.value} ${it.count}`)]);
  expect(total).toBe(4);
  expect(shown).toEqual([
    ['route', ['/cart/:id 1']],
    ['url', ['https://app.test/cart/7 1']],
    ['browser', ['Firefox 3', 'Chrome 1']],
    ['os', ['Linux 3', 'Windows 1']],
    ['user', ['8 3', '7 1']],
    ['a b', ['100% 1']],
    ['beta', ['true 1']],
    ['plan', ['free 3', 'Team "Plus" 1']],
  ]);
});

it('takes tags that are cut within a character, or hold a NUL', async () => {
  const { save, store } = openTestStore();
  await save(inGroup('a', { tags: { long: `${'x'.repeat(199)}😀`, nul: 'a\0b' } }));
  const values = store.detail('a').breakdown.keys.map((it) => it.values[0].value.slice(-3));
  expect(values).toEqual(['xx\uFFFD', 'a\uFFFDb']);
});
