// @vitest-environment jsdom
import { beforeEach, expect, it, vi } from 'vitest';
import { sent, setOnline, wait } from '../fixtures/support';
import { importWithRetry } from './importWithRetry';

const gone = new TypeError('Failed to fetch dynamically imported module: http://app.test/a.js');
const reload = vi.fn();

beforeEach(() => {
  reload.mockClear();
  sessionStorage.clear();
  sent.client.onError = () => () => {};
  vi.stubGlobal('location', { href: 'http://app.test/', reload });
  vi.stubGlobal(
    'fetch',
    async (url) => new Response('', { status: url.endsWith('.js') ? 404 : 200 }),
  );
});

async function failToLoad(options?: object) {
  const outcome = importWithRetry(() => Promise.reject(gone), options)().catch((error) => error);
  await wait(300);
  expect(await outcome).toBe(gone);
}

async function showErrorPage() {
  location.href = 'http://app.test/users';
  await wait(1000);
}

it('can be called or awaited, and imports nothing before that', async () => {
  const load = vi.fn(async () => ({ loader: 1 }));
  const lazy = importWithRetry(load);
  expect(load).not.toHaveBeenCalled();
  expect([await lazy(), await lazy]).toEqual([{ loader: 1 }, { loader: 1 }]);
});

it('gets over one dropped request without a failure', async () => {
  const load = vi.fn().mockRejectedValueOnce(gone).mockResolvedValue('module');
  const outcome = importWithRetry(load)();
  await wait(300);
  expect([await outcome, sent.errors]).toEqual(['module', []]);
});

it("passes on a module's own error at once", async () => {
  const load = vi.fn().mockRejectedValue(new Error('bug'));
  await expect(importWithRetry(load)()).rejects.toThrow('bug');
  expect(load).toHaveBeenCalledOnce();
});

it('reloads only once the router has moved to the failed route', async () => {
  await failToLoad();
  await wait(5000);
  expect(reload).not.toHaveBeenCalled();
  await showErrorPage();
  expect([reload.mock.calls.length, sent.messages()]).toEqual([1, [gone.message]]);
});

it('never reloads for a preload that nobody saw fail', async () => {
  await failToLoad();
  await wait(60_000);
  await showErrorPage();
  expect(reload).not.toHaveBeenCalled();
});

it('waits for the network before it reloads', async () => {
  setOnline(false);
  await failToLoad();
  await showErrorPage();
  expect(reload).not.toHaveBeenCalled();
  setOnline(true);
  dispatchEvent(new Event('online'));
  await wait(1000);
  expect(reload).toHaveBeenCalledOnce();
});

it('leaves the page alone when reloading is off', async () => {
  await failToLoad({ reload: false });
  await showErrorPage();
  expect(reload).not.toHaveBeenCalled();
});
