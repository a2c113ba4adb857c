import { describe, expect, it } from 'vitest';
import { errorEvent } from '../../../server/src/fixtures/batches';
import { openTestStore } from '../fixtures/store';
import { createInboxHandler } from './handler';

const LOCAL = 'http://127.0.0.1:4319';
const TEAM = 'http://inbox.test';
const token = 'a-token-of-enough-length';

async function setUp(options = {}) {
  const { store, save } = openTestStore();
  await save(errorEvent({ groupId: 'a' }));
  const handle = createInboxHandler({
    store,
    pageFolder: `${import.meta.dirname}/../page`,
    ...options,
  });
  return {
    store,
    call: (url, headers = {}, method = 'GET') => handle(new Request(url, { method, headers })),
  };
}

describe('without a token', () => {
  it.each([
    [LOCAL, 200],
    ['http://localhost:5173', 200],
    ['http://[::1]', 200],
    [TEAM, 403],
    ['http://127.0.0.1.other.test', 403],
    ['http://localhost.other.test', 403],
  ])('%s gets %i', async (origin, status) => {
    const { call } = await setUp();
    for (const path of ['/', '/api/groups'])
      expect((await call(origin + path)).status).toBe(status);
  });

  it.each([
    { 'x-forwarded-for': '127.0.0.1' },
    { 'x-forwarded-host': 'errors.test' },
    { 'x-forwarded-proto': 'https' },
    { forwarded: 'for=192.0.2.1' },
    { via: '1.1 edge' },
    { 'x-real-ip': '192.0.2.1' },
    { 'cf-connecting-ip': '192.0.2.1' },
    { 'true-client-ip': '192.0.2.1' },
    { 'x-original-url': '/errors/' },
    { 'x-envoy-internal': 'true' },
    { referer: 'https://errors.test/' },
    { origin: 'https://errors.test' },
  ])('refuses a read with %j, and names the fix', async (headers) => {
    const response = await (await setUp()).call(`${LOCAL}/api/groups`, headers);
    const { error } = await response.json();
    expect([response.status, error]).toEqual([403, expect.stringContaining('--token')]);
    expect(error).toContain(Object.keys(headers)[0]);
  });

  it('opens from a link on another site', async () => {
    const headers = { referer: 'https://chat.test/', 'sec-fetch-mode': 'navigate' };
    expect((await (await setUp()).call(LOCAL, headers)).status).toBe(200);
  });

  it("bears with a server's own forwarding headers only while they name this machine", async () => {
    const { call } = await setUp({ addsForwardedHeaders: true });
    const own = {
      'x-forwarded-for': '::1',
      'x-forwarded-host': 'localhost:3000',
      'x-forwarded-port': '3000',
    };
    const statusWith = async (more) => (await call(LOCAL, { ...own, ...more })).status;
    expect(await statusWith({})).toBe(200);
    expect(await statusWith({ 'x-forwarded-for': '192.168.1.9' })).toBe(403);
    expect(await statusWith({ 'x-forwarded-for': '127.0.0.1, 192.0.2.1' })).toBe(403);
    expect(await statusWith({ 'x-forwarded-host': 'tunnel.test' })).toBe(403);
  });

  it.each([
    { origin: 'http://localhost:5173' },
    { origin: 'http://127.0.0.1:5173', 'x-requested-with': 'a page' },
    { 'sec-fetch-site': 'same-site', 'sec-fetch-mode': 'no-cors' },
  ])('lets no other origin read, with %j', async (given) => {
    const { status, headers } = await (await setUp()).call(`${LOCAL}/api/groups`, given);
    expect(status).toBe(403);
    expect(headers.has('access-control-allow-origin')).toBe(false);
    expect(headers.get('cross-origin-resource-policy')).toBe('same-origin');
  });

  it.each([
    [{ origin: LOCAL }, 'resolved'],
    [{ 'sec-fetch-site': 'same-origin' }, 'resolved'],
    [{ origin: 'http://127.0.0.1:5173' }, 'open'],
    [{ 'sec-fetch-site': 'same-site' }, 'open'],
    [{ origin: 'http://127.0.0.1:5173', 'x-requested-with': 'a page' }, 'open'],
    [{ 'sec-fetch-site': 'same-site', authorization: 'Bearer any' }, 'open'],
    [{ origin: 'null' }, 'open'],
    [{}, 'open'],
    [{ 'x-requested-with': 'a script' }, 'resolved'],
    [{ authorization: 'Basic dTpw' }, 'open'],
  ])('a change with %j leaves the error %s', async (headers, status) => {
    const { call, store } = await setUp();
    await call(`${LOCAL}/api/resolve?id=a`, headers, 'POST');
    expect(store.detail('a').group.status).toBe(status);
  });

  it.each([
    ['/api/groups?sort=name', 400, 'sort: '],
    ['/api/groups?offset=-1', 400, 'offset: '],
    ['/api/group?id=b', 404, 'expired'],
    ['/api/resolve?id=a', 404, 'Nothing is here'],
    ['/app.tsx', 404, 'Nothing is here'],
  ])('%s gets %i', async (path, status, cause) => {
    const response = await (await setUp()).call(LOCAL + path);
    expect([response.status, await response.text()]).toEqual([
      status,
      expect.stringContaining(cause),
    ]);
  });
});

it('with a token, reading needs it: as a bearer, or as the cookie that the first link sets', async () => {
  const { call } = await setUp({ token });
  const statusWith = async (headers, origin = TEAM) =>
    (await call(`${origin}/api/groups`, headers)).status;
  expect(await statusWith({})).toBe(401);
  expect(await statusWith({}, LOCAL)).toBe(401);
  expect(await statusWith({ authorization: 'Bearer wrong' })).toBe(401);
  expect(await statusWith({ authorization: `Bearer ${token}` })).toBe(200);
  expect((await call(`${TEAM}/?token=wrong`)).status).toBe(401);

  const { status, headers } = await call(`${TEAM}/?token=${token}`);
  expect([status, headers.get('location')]).toEqual([303, '?']);
  const [cookie, ...attributes] = headers.get('set-cookie').split('; ');
  expect(attributes).toContain('HttpOnly');
  expect(await statusWith({ cookie: `other=1; ${cookie}` })).toBe(200);
  expect((await call(`${TEAM}/api/resolve?id=a`, { cookie, origin: LOCAL }, 'POST')).status).toBe(
    403,
  );
});

describe('with a token', () => {
  const bearer = { authorization: `Bearer ${token}` };

  it.each([
    [TEAM, {}, false],
    ['https://inbox.test', {}, true],
    [TEAM, { 'x-forwarded-proto': 'https, http' }, true],
    [TEAM, { forwarded: 'for=192.0.2.1;proto=https' }, true],
  ])('the cookie for %s with %j is Secure: %s', async (origin, headers, isSecure) => {
    const { call } = await setUp({ token });
    for (const response of [
      await call(`${origin}/?token=${token}`, headers),
      await call(`${origin}/session`, { ...headers, ...bearer }, 'POST'),
    ]) {
      expect(response.headers.get('set-cookie').split('; ').includes('Secure')).toBe(isSecure);
    }
  });

  it('gives a stranger the page that asks for it, and no cookie or further route', async () => {
    const { call } = await setUp({
      token,
      routes: { 'GET /metrics': async () => new Response('up') },
    });
    const page = await call(TEAM);
    expect([page.status, page.headers.get('content-type')]).toEqual([
      401,
      'text/html; charset=utf-8',
    ]);
    expect((await call(`${TEAM}/session`, {}, 'POST')).headers.has('set-cookie')).toBe(false);
    expect((await call(`${TEAM}/metrics`)).status).toBe(401);
    expect(await (await call(`${TEAM}/metrics`, bearer)).text()).toBe('up');
  });

  it('lets a script triage, search and erase', async () => {
    const { call, store } = await setUp({ token, basePath: '/errors' });
    const post = (path) => call(`${TEAM}/errors/api/${path}`, bearer, 'POST');
    const totalOf = async (query) =>
      (await (await call(`${TEAM}/errors/api/groups?${query}`, bearer)).json()).total;
    for (const [path, status] of [
      ['ignore?id=a', 'ignored'],
      ['resolve?id=a&in=next-release', 'resolved'],
      ['reopen?id=a', 'open'],
    ]) {
      expect((await post(path)).status).toBe(200);
      expect(await totalOf(`status=${status}`)).toBe(1);
    }
    expect((await post('resolve?id=a&in=2.0')).status).toBe(400);
    expect((await post('erase')).status).toBe(400);
    expect(await (await post('erase?user=nobody')).json()).toEqual({ erased: 0 });
    expect([(await post('delete?id=a')).status, (await post('delete?id=a')).status]).toEqual([
      200, 404,
    ]);
    expect(store.detail('a')).toBeUndefined();
  });
});
