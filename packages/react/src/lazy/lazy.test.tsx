// @vitest-environment jsdom
import { act, render } from '@testing-library/react';
import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { createRef, StrictMode, Suspense } from 'react';
import { afterAll, beforeAll, beforeEach, describe, expect, it, vi } from 'vitest';
import { ErrorBoundary, lazyWithRetry, routerErrorHandler } from '..';
import { reloadIfStale } from './reload';
import { click, pageText, recorder, sent, setOnline, wait } from '../fixtures/support';

const show = (content) =>
  act(async () =>
    render(
      <StrictMode>
        <ErrorBoundary>
          <Suspense fallback="loading">{content}</Suspense>
        </ErrorBoundary>
      </StrictMode>,
    ),
  );

it('passes on props and ref', async () => {
  const Field = lazyWithRetry(async () => ({ default: (props) => <input {...props} /> }));
  const ref = createRef<HTMLInputElement>();
  await show(<Field name="a" ref={ref} />);
  expect(ref.current!.name).toBe('a');
});

it('loads once for each reset, and reports each failure once', async () => {
  const load = vi
    .fn()
    .mockRejectedValueOnce(new Error('a'))
    .mockRejectedValueOnce(new Error('b'))
    .mockResolvedValue({ default: () => 'up' });
  const Lazy = lazyWithRetry(load);
  await show(<Lazy />);
  await wait(60_000);
  expect(load).toHaveBeenCalledOnce();
  await act(async () => click('Try again'));
  await act(async () => click('Try again'));
  expect([pageText(), sent.messages(), load.mock.calls.length]).toEqual(['up', ['a', 'b'], 3]);
});

it('does not greet a later visit with a failure that nobody saw', async () => {
  let fail;
  const load = vi
    .fn()
    .mockReturnValueOnce(new Promise((_, reject) => (fail = reject)))
    .mockResolvedValue({ default: () => 'up' });
  const Lazy = lazyWithRetry(load);
  (await show(<Lazy />)).unmount();
  await act(async () => fail(new Error('unseen')));
  await wait(5000);
  await show(<Lazy />);
  expect(pageText()).toBe('up');
});

describe('the decision to reload', () => {
  const server = setupServer();
  const origin = 'http://app.test';
  const reload = vi.fn();
  beforeAll(() => server.listen({ onUnhandledRequest: 'error' }));
  afterAll(() => server.close());
  beforeEach(() => {
    vi.useRealTimers();
    reload.mockClear();
    sessionStorage.clear();
    document.head.innerHTML = '<script type="module" src="/main-1.js"></script>';
    vi.stubGlobal('location', { href: `${origin}/`, reload });
    // jsdom's signals are not the ones that Node's fetch accepts.
    vi.stubGlobal('AbortSignal', {});
  });

  const status = (code: number) => () => new HttpResponse(null, { status: code });
  const page = (script: string) => () => HttpResponse.html(`<script src="${script}"></script>`);
  const unreachable = () => HttpResponse.error();
  const inSafari = 'Importing a module script failed.';

  async function fail({
    chunk = status(404),
    html = page('/main-2.js'),
    isRetry = false,
    message = `Failed to fetch dynamically imported module: ${origin}/a.js`,
    error = new TypeError(message),
  }: any = {}) {
    server.resetHandlers(http.get(`${origin}/a.js`, chunk), http.get(`${origin}/`, html));
    await reloadIfStale({
      error,
      isRetry,
      load: vi.fn(),
      boundary: undefined,
    });
    return reload.mock.calls.length;
  }

  it.each([
    ['the chunk is gone', {}, 1],
    ["the app's HTML has taken its place", { chunk: page('') }, 1],
    [
      "webpack's chunk is gone",
      { message: `Loading chunk 7 failed.\n(error: ${origin}/a.js)`, html: page('/main-1.js') },
      1,
    ],
    ['the chunk is there', { chunk: status(200) }, 0],
    ['the chunk is there and a retry fails too', { chunk: status(200), isRetry: true }, 1],
    ['the CDN is down', { chunk: status(503), isRetry: true }, 0],
    ['the page is down', { html: status(502) }, 0],
    ['nothing answers', { chunk: unreachable, html: unreachable }, 0],
    ['the chunk is unreadable, after a deploy', { chunk: unreachable }, 1],
    [
      'the chunk is unreadable, with no deploy',
      { chunk: unreachable, html: page('/main-1.js') },
      0,
    ],
    ['no file is named, after a deploy', { message: inSafari }, 1],
    ['no file is named, with no deploy', { message: inSafari, html: page('/main-1.js') }, 0],
  ])('when %s', async (_, situation, reloads) => {
    expect(await fail(situation)).toBe(reloads);
  });

  it('stores a report first, even if no boundary made one', async () => {
    await fail();
    expect(sent.errors).toHaveLength(1);
    expect(sent.client.flush).toHaveBeenCalledBefore(reload);
  });

  it("uses the report that a router's boundary made", async () => {
    const own = recorder();
    const error = new TypeError(inSafari);
    routerErrorHandler({ client: own.client })(error);
    await fail({ error });
    expect([own.errors.length, sent.errors.length]).toEqual([1, 0]);
    expect(own.client.flush).toHaveBeenCalledBefore(reload);
  });

  it('is no while offline', async () => {
    setOnline(false);
    expect(await fail()).toBe(0);
  });

  it('is no when the person has gone to another route', async () => {
    const chunk = () => {
      location.href = `${origin}/?elsewhere`;
      return status(404)();
    };
    expect(await fail({ chunk })).toBe(0);
  });

  it('is no when the reload could not be remembered', async () => {
    vi.spyOn(Storage.prototype, 'setItem').mockImplementation(() => {
      throw new Error('blocked');
    });
    expect(await fail()).toBe(0);
  });

  it('is yes once for a chunk, and for another only after a quiet minute', async () => {
    await fail();
    expect(await fail({ message: inSafari })).toBe(1);
    vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 61_000);
    expect(await fail()).toBe(1);
    expect(await fail({ message: inSafari })).toBe(2);
  });
});
