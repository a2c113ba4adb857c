import { describe, expect, it } from 'vitest';
import { errorEvent } from '../../../server/src/fixtures/batches';
import { openTestStore } from '../fixtures/store';
import { createInboxHandler } from './handler';

const LOCAL = 'http://127.0.0.1:4319';
const TEAM = 'http://inbox.test';
const token = 'a-token-of-enough-length';

async function setUp(options = {}) {
  const { store, save } = await openTestStore();
  save(errorEvent({ groupId: 'a' }));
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

  it('lets no other origin read', async () => {
    const { headers } = await (
      await setUp()
    ).call(`${LOCAL}/api/groups`, { origin: 'http://localhost:5173' });
    expect(headers.has('access-control-allow-origin')).toBe(false);
    expect(headers.get('cross-origin-resource-policy')).toBe('same-origin');
  });

  it.each([
    [{ origin: LOCAL }, 'resolved'],
    [{ 'sec-fetch-site': 'same-origin' }, 'resolved'],
    [{ origin: 'http://127.0.0.1:5173' }, 'open'],
    [{ 'sec-fetch-site': 'same-site' }, 'open'],
    [{ origin: 'null' }, 'open'],
    [{}, 'open'],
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
