// @vitest-environment jsdom
import { act, render } from '@testing-library/react';
import { StrictMode, useEffect } from 'react';
import { describe, expect, it } from 'vitest';
import { AsyncBoundary, ErrorBoundary, useErrorBoundary, useErrorHandler } from '.';
import { click, pageText, recorder, sent, Throw, wait } from './fixtures/support';

describe.each([
  ['useErrorHandler', useErrorHandler],
  [
    'showBoundary',
    function useShowBoundary() {
      return useErrorBoundary().showBoundary;
    },
  ],
])('%s', (_, useHandler) => {
  function start() {
    const own = recorder();
    let handler;
    function Child() {
      handler = useHandler();
      return 'up';
    }
    const app = (mounted: boolean) => (
      <StrictMode>
        <ErrorBoundary name="w" client={own.client} fallback="down">
          {mounted && <Child />}
        </ErrorBoundary>
      </StrictMode>
    );
    const { rerender } = render(app(true));
    return { own, handler, removeChild: () => rerender(app(false)) };
  }

  it.each([new Error('late'), undefined, () => {}])('shows the boundary for %o', async (value) => {
    const { own, handler } = start();
    await act(async () => handler(value));
    expect(pageText()).toBe('down');
    expect(own.errors).toMatchObject([{ thrown: value, source: 'boundary' }]);
  });

  it('still reports after unmount', () => {
    const { own, handler, removeChild } = start();
    removeChild();
    handler(new Error('late'));
    expect(pageText()).toBe('');
    expect(own.errors).toMatchObject([{ boundary: 'w', source: 'react' }]);
  });

  it('still reports when the same update unmounts the component', async () => {
    const { own, handler, removeChild } = start();
    await act(async () => {
      handler(new Error('late'));
      removeChild();
    });
    expect(own.messages()).toEqual(['late']);
  });

  it('reports both of two errors in one tick', async () => {
    const { own, handler } = start();
    await act(async () => ['a', 'b'].forEach((message) => handler(new Error(message))));
    expect(own.messages().sort()).toEqual(['a', 'b']);
  });

  it('works from a mount effect', async () => {
    function Child() {
      const handler = useHandler();
      useEffect(() => handler(new Error('early')), [handler]);
      return 'up';
    }
    await act(async () =>
      render(
        <ErrorBoundary fallback="down">
          <Child />
        </ErrorBoundary>,
      ),
    );
    expect([pageText(), sent.messages()]).toEqual(['down', ['early']]);
  });
});

describe('useErrorBoundary', () => {
  function Reset() {
    const { error, resetBoundary } = useErrorBoundary();
    return <button onClick={resetBoundary}>{(error as Error).message}</button>;
  }

  it('gives a fallback the error and the reset', () => {
    const app = (child) => <ErrorBoundary fallback={<Reset />}>{child}</ErrorBoundary>;
    render(app(<Throw />)).rerender(app('up'));
    click('boom');
    expect(pageText()).toBe('up');
  });

  it('says when there is no boundary', () => {
    expect(() => render(<Reset />)).toThrow('ErrorBoundaryContext not found');
  });
});

describe('AsyncBoundary', () => {
  function start() {
    const requests: any[] = [];
    const app = (id: number) => (
      <AsyncBoundary
        fetcher={(signal) =>
          new Promise<string>((resolve, reject) => requests.push({ id, signal, resolve, reject }))
        }
        resetKeys={[id]}
        loading="loading"
      >
        {(data) => data}
      </AsyncBoundary>
    );
    const { rerender, unmount } = render(app(1));
    return { requests, unmount, show: (id: number) => rerender(app(id)) };
  }

  it('loads once, however often its parent renders', async () => {
    const { requests, show } = start();
    expect(pageText()).toBe('loading');
    await act(async () => requests[0].resolve('one'));
    show(1);
    expect([pageText(), requests.length]).toEqual(['one', 1]);
  });

  it('aborts and ignores a request whose keys have changed', async () => {
    const { requests, show } = start();
    show(2);
    await act(async () => requests[1].resolve('two'));
    await act(async () => requests[0].resolve('one'));
    expect([pageText(), requests[0].signal.aborted, requests[1].id]).toEqual(['two', true, 2]);
  });

  it('aborts on unmount, and does not report the abort', async () => {
    const { requests, unmount } = start();
    unmount();
    await act(async () => requests[0].reject(new Error('aborted')));
    expect([requests[0].signal.aborted, sent.errors]).toEqual([true, []]);
  });

  it('fetches again on a reset, and once when the keys change after a failure', async () => {
    const { requests, show } = start();
    await act(async () => requests[0].reject(new Error('a')));
    click('Try again');
    await act(async () => requests[1].reject(new Error('b')));
    show(2);
    await act(async () => requests[2].resolve('two'));
    expect([pageText(), sent.messages(), requests.length]).toEqual(['two', ['a', 'b'], 3]);
  });

  it('catches a fetcher that throws at once', async () => {
    render(
      <AsyncBoundary fetcher={() => Throw({})} fallback="down">
        {() => 'up'}
      </AsyncBoundary>,
    );
    await wait();
    expect(pageText()).toBe('down');
  });
});
