// @vitest-environment jsdom
import { act, render } from '@testing-library/react';
import { Activity, lazy, Suspense } from 'react';
import { expect, it, vi } from 'vitest';
import { AsyncBoundary, ErrorBoundary } from '..';
import { breakable, click, pageText, sent, Throw, wait } from '../fixtures/support';

it('says that the children recovered once they have stayed up, and then starts afresh', async () => {
  const { state, Widget } = breakable();
  const app = () => (
    <ErrorBoundary name="w" tags={{ a: 1 }}>
      <Widget />
    </ErrorBoundary>
  );
  const { rerender } = render(app());
  await wait(400);
  click('Try again');
  await wait(300);
  state.broken = false;
  click('Try again');
  await wait(2999);
  expect(sent.events).toEqual([]);
  await wait(1);
  expect(sent.events).toEqual([
    {
      type: 'recovery',
      errorId: 'id1',
      outcome: 'recovered',
      via: 'reset',
      attempts: 2,
      durationMs: 700,
      boundary: 'w',
      tags: { a: 1 },
    },
  ]);
  expect(vi.getTimerCount()).toBe(0);

  state.broken = true;
  rerender(app());
  state.broken = false;
  click('Try again');
  await wait(3000);
  expect(sent.events[1]).toMatchObject({ errorId: 'id3', attempts: 1, durationMs: 0 });
});

it('names keys and retries as the way back', async () => {
  const app = (broken: boolean) => (
    <>
      <ErrorBoundary resetKeys={[broken]}>{broken && <Throw />}</ErrorBoundary>
      <ErrorBoundary retry={{}}>{broken && <Throw />}</ErrorBoundary>
    </>
  );
  render(app(true)).rerender(app(false));
  await wait(1000);
  await wait(3000);
  expect(sent.events.map(({ via }) => via)).toEqual(['keys', 'retry']);
});

it('does not count children that fall again soon', async () => {
  const app = (broken: boolean) => (
    <ErrorBoundary resetKeys={[broken]}>{broken && <Throw />}</ErrorBoundary>
  );
  const { rerender } = render(app(true));
  rerender(app(false));
  await wait(2000);
  rerender(app(true));
  await wait(60_000);
  expect(sent.events).toEqual([]);
});

it.each(['inside', 'outside'])(
  'waits for children under a Suspense %s the boundary',
  async (place) => {
    let finish;
    const Slow = lazy(() => new Promise<any>((resolve) => (finish = resolve)));
    function App({ broken }) {
      const content = broken ? <Throw /> : <Slow />;
      return (
        <Suspense fallback="loading">
          <ErrorBoundary>
            {place === 'inside' ? <Suspense fallback="loading">{content}</Suspense> : content}
          </ErrorBoundary>
        </Suspense>
      );
    }
    render(<App broken />).rerender(<App broken={false} />);
    await act(async () => click('Try again'));
    await wait(60_000);
    expect(pageText()).toContain('loading');
    expect(sent.events).toEqual([]);

    await act(async () => finish({ default: () => 'up' }));
    await wait(3000);
    expect(sent.events).toMatchObject([{ outcome: 'recovered', durationMs: 60_000 }]);
  },
);

it('is not held up by a Suspense elsewhere on the page', async () => {
  const Never = lazy(() => new Promise<any>(() => {}));
  const { state, Widget } = breakable();
  await act(async () =>
    render(
      <>
        <Suspense>
          <Never />
        </Suspense>
        <ErrorBoundary>
          <Widget />
        </ErrorBoundary>
      </>,
    ),
  );
  state.broken = false;
  click('Try again');
  await wait(3000);
  expect(sent.events).toMatchObject([{ outcome: 'recovered' }]);
});

it.each([
  ['hidden', [{ outcome: 'recovered' }]],
  ['visible', []],
] as const)('waits for a Suspense in an Activity only if that shows (%s)', async (mode, events) => {
  const Never = lazy(() => new Promise<any>(() => {}));
  const { state, Widget } = breakable();
  await act(async () =>
    render(
      <ErrorBoundary>
        <Widget />
        <Activity mode={mode}>
          <Suspense>
            <Never />
          </Suspense>
        </Activity>
      </ErrorBoundary>,
    ),
  );
  state.broken = false;
  await act(async () => click('Try again'));
  await wait(3000);
  expect(sent.events).toMatchObject(events);
});

it('counts a request that fails slowly as a failed attempt', async () => {
  const fetcher = () => new Promise((_, reject) => setTimeout(reject, 10_000, new Error('slow')));
  render(
    <AsyncBoundary fetcher={fetcher} retry={{ attempts: 1 }}>
      {() => 'up'}
    </AsyncBoundary>,
  );
  for (const ms of [10_000, 1000, 10_000]) await wait(ms);
  expect(sent.events).toMatchObject([{ outcome: 'gave-up', attempts: 1 }]);
});
