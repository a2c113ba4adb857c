// @vitest-environment jsdom
import {
  QueryClient,
  QueryClientProvider,
  QueryErrorResetBoundary,
  useSuspenseQuery,
} from '@tanstack/react-query';
import { act, render, screen } from '@testing-library/react';
import { Component, Suspense } from 'react';
import { renderToString } from 'react-dom/server';
import { createMemoryRouter, data, RouterProvider } from 'react-router';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { AsyncBoundary, ErrorBoundary, rootErrorHandlers, routerErrorHandler } from '.';
import { click, pageText, sent, Throw } from './fixtures/support';

beforeEach(() => void vi.useRealTimers());

class OtherBoundary extends Component<any> {
  static getDerivedStateFromError = () => ({});
  render = () => (this.state ? 'other' : this.props.children);
}

describe('rootErrorHandlers', () => {
  it("reports for other boundaries, leaves ours to report, logs, and calls the app's handler", () => {
    const onCaughtError = vi.fn();
    render(
      <>
        <OtherBoundary>
          <Throw value={new Error('theirs')} />
        </OtherBoundary>
        <ErrorBoundary>
          <Throw value={new Error('ours')} />
        </ErrorBoundary>
      </>,
      { onCaughtError: rootErrorHandlers({ onCaughtError }).onCaughtError },
    );
    expect(sent.messages()).toEqual(['theirs', 'ours']);
    expect(sent.errors[0]).toMatchObject({
      source: 'react',
      handled: true,
      componentStack: expect.stringContaining('Throw'),
    });
    expect(onCaughtError).toHaveBeenCalledTimes(2);
    expect(console.error).toHaveBeenCalledTimes(2);
  });

  it('does not repeat the error of a fallback', () => {
    render(
      <ErrorBoundary>
        <ErrorBoundary fallback={<Throw value={new Error('fallback')} />}>
          <Throw />
        </ErrorBoundary>
      </ErrorBoundary>,
      { onCaughtError: rootErrorHandlers().onCaughtError },
    );
    expect(sent.messages()).toEqual(['boom', 'fallback']);
  });

  it("keeps React 18's digest of each server error", () => {
    const { onRecoverableError } = rootErrorHandlers();
    for (const digest of ['a', 'b'])
      onRecoverableError(new Error('Minified React error #419'), { digest });
    expect(sent.errors.map(({ extra }) => extra.digest)).toEqual(['a', 'b']);
  });
});

describe('routerErrorHandler', () => {
  async function visit(route: object, options?: object) {
    const router = createMemoryRouter([
      { path: '/', element: 'home' },
      { path: '/items/:id', element: 'item', errorElement: 'failed', ...route },
    ]);
    render(<RouterProvider router={router} onError={routerErrorHandler()} />, {
      onCaughtError: () => {},
    });
    await act(() => router.navigate('/items/7', options));
    expect(pageText()).toBe('failed');
  }
  const throws = (value: unknown) => () => Throw({ value });

  it.each([
    ['loader', { loader: throws(new Error('x')) }, undefined],
    [
      'action',
      { action: throws(new Error('x')) },
      { formMethod: 'post', body: 'a', formEncType: 'text/plain' },
    ],
    ['render', { element: <Throw /> }, undefined],
    ['5xx', { loader: throws(new Response('', { status: 503 })) }, undefined],
    [
      'status-carrying',
      { loader: throws(Object.assign(new Error('x'), { status: 404, statusText: '' })) },
      undefined,
    ],
  ])('reports a %s error with its route', async (kind, route, options) => {
    await visit(route, options);
    expect(sent.errors).toMatchObject([{ tags: { route: '/items/:id' } }]);
    expect(!!sent.errors[0].componentStack).toBe(kind === 'render');
  });

  it.each([new Response('', { status: 404 }), data('no', { status: 403 })])(
    'skips a 4xx response (%#)',
    async (response) => {
      await visit({ loader: throws(response) });
      expect(sent.errors).toEqual([]);
    },
  );
});

it("works with TanStack Query's reset pattern", async () => {
  const queryFn = vi.fn().mockRejectedValueOnce(new Error('down')).mockResolvedValue('fresh');
  const Query = () => useSuspenseQuery<string>({ queryKey: ['a'], queryFn, retry: false }).data;
  render(
    <QueryClientProvider client={new QueryClient()}>
      <QueryErrorResetBoundary>
        {({ reset }) => (
          <ErrorBoundary onReset={reset}>
            <Suspense>
              <Query />
            </Suspense>
          </ErrorBoundary>
        )}
      </QueryErrorResetBoundary>
    </QueryClientProvider>,
  );
  await screen.findByRole('alert', {}, { timeout: 10_000 });
  click('Try again');
  await screen.findByText('fresh', {}, { timeout: 10_000 });
  expect(sent.messages()).toEqual(['down']);
});

it('renders children, and loading states, on the server', () => {
  const fetcher = vi.fn();
  const html = renderToString(
    <ErrorBoundary>
      <b>up</b>
      <AsyncBoundary fetcher={fetcher} loading={<i />}>
        {() => 'data'}
      </AsyncBoundary>
    </ErrorBoundary>,
  );
  expect([html, fetcher.mock.calls]).toEqual(['<b>up</b><i></i>', []]);
});
