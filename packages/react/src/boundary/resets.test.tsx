// @vitest-environment jsdom
import { render } from '@testing-library/react';
import { StrictMode, useEffect, useLayoutEffect, useState } from 'react';
import { describe, expect, it, vi } from 'vitest';
import { ErrorBoundary } from '..';
import { breakable, click, pageText, sent, setOnline, Throw, wait } from '../fixtures/support';

describe('resetKeys', () => {
  const app = (keys: unknown[], broken: boolean, onReset) => (
    <ErrorBoundary resetKeys={keys} onReset={onReset} fallback="down">
      {broken ? <Throw /> : 'up'}
    </ErrorBoundary>
  );

  it.each([
    [[1], [2], true],
    [[1], [1, undefined], true],
    [[0], [-0], true],
    [[NaN], [NaN], false],
  ])('from %o to %o', (prev, next, resets) => {
    const onReset = vi.fn();
    render(app(prev, true, onReset)).rerender(app(next, false, onReset));
    expect(pageText()).toBe(resets ? 'up' : 'down');
    expect(onReset.mock.calls).toEqual(resets ? [[{ reason: 'keys', prev, next }]] : []);
  });

  it('ignores a change in the update that caused the error', () => {
    const onReset = vi.fn();
    render(app([1], false, onReset)).rerender(app([2], true, onReset));
    expect(onReset).not.toHaveBeenCalled();
  });
});

describe('retry', () => {
  function start(props = {}) {
    const { state, Widget } = breakable();
    const onReset = vi.fn();
    const { unmount } = render(
      <StrictMode>
        <ErrorBoundary retry={{ attempts: 3, delayMs: 1000 }} onReset={onReset} {...props}>
          <Widget />
        </ErrorBoundary>
      </StrictMode>,
    );
    return { state, onReset, unmount };
  }

  it.each([
    [0, [1000, 2000, 4000]],
    [1, [500, 1000, 2000]],
  ])('backs off with jitter %d, then gives up once', async (random, delays) => {
    vi.spyOn(Math, 'random').mockReturnValue(random);
    const { onReset } = start();
    for (const [done, delay] of delays.entries()) {
      await wait(delay - 1);
      expect(onReset).toHaveBeenCalledTimes(done);
      await wait(1);
      expect(onReset).toHaveBeenLastCalledWith({ reason: 'retry', attempt: done + 1 });
    }
    expect(vi.getTimerCount()).toBe(0);
    click('Try again');
    const durationMs = delays[0] * 7;
    expect(sent.events).toMatchObject([
      { outcome: 'gave-up', via: 'retry', attempts: 3, errorId: 'id1', durationMs },
    ]);
  });

  it('waits for the network', async () => {
    setOnline(false);
    const { state, onReset } = start();
    await wait(60_000);
    expect(onReset).not.toHaveBeenCalled();
    state.broken = false;
    setOnline(true);
    await wait(250);
    expect(pageText()).toBe('up');
  });

  it('is cancelled by a manual reset', async () => {
    const { state, onReset } = start();
    state.broken = false;
    click('Try again');
    await wait(60_000);
    expect(onReset.mock.calls).toEqual([[{ reason: 'imperative-api', args: [] }]]);
  });

  it('is cancelled on unmount', () => {
    const { unmount } = start();
    expect(vi.getTimerCount()).toBe(1);
    unmount();
    expect(vi.getTimerCount()).toBe(0);
  });
});

it('opens the circuit, tries once after each cooldown, and closes when the children stay up', async () => {
  const { state, Widget } = breakable();
  const app = () => (
    <ErrorBoundary
      circuitBreaker={{ failures: 2, cooldownMs: 5000 }}
      fallback={({ circuitOpen, resetError }) => (
        <button onClick={resetError}>{circuitOpen ? 'open' : 'closed'}</button>
      )}
    >
      <Widget />
    </ErrorBoundary>
  );
  const { rerender } = render(app());
  click('closed');
  click('open');
  await wait(4999);
  expect(sent.errors).toHaveLength(2);

  await wait(1);
  expect([sent.errors.length, pageText()]).toEqual([3, 'open']);

  state.broken = false;
  await wait(5000);
  await wait(3000);
  expect(sent.events.map(({ outcome }) => outcome)).toEqual(['gave-up', 'recovered']);
  state.broken = true;
  rerender(app());
  expect(pageText()).toBe('closed');
});

describe('the loop guard', () => {
  const resetsIn = (useSomeEffect: typeof useEffect) =>
    function Looping({ resetErrorBoundary }) {
      useSomeEffect(() => resetErrorBoundary());
      return <button onClick={resetErrorBoundary}>down</button>;
    };

  it.each([
    ['an effect', useEffect],
    ['a layout effect', useLayoutEffect],
  ])('stops a fallback that resets in %s, and a click still works', (_, useSomeEffect) => {
    const { state, Widget } = breakable();
    render(
      <ErrorBoundary FallbackComponent={resetsIn(useSomeEffect)}>
        <Widget />
      </ErrorBoundary>,
    );
    expect(sent.errors.length).toBeLessThanOrEqual(12);
    expect(sent.events).toMatchObject([{ outcome: 'gave-up', via: 'reset', errorId: 'id1' }]);

    click('down');
    expect(sent.errors.length).toBeLessThanOrEqual(24);
    state.broken = false;
    click('down');
    expect(pageText()).toBe('up');
  });

  it('stops a fallback that changes the keys', () => {
    function Bump({ bump }) {
      useEffect(() => bump((key) => key + 1), [bump]);
      return 'down';
    }
    function App() {
      const [key, bump] = useState(0);
      return (
        <ErrorBoundary resetKeys={[key]} fallback={<Bump bump={bump} />}>
          <Throw />
        </ErrorBoundary>
      );
    }
    render(<App />);
    expect([pageText(), sent.errors.length]).toEqual(['down', 11]);
  });

  it('never refuses a person, however fast they click', () => {
    render(
      <ErrorBoundary>
        <Throw />
      </ErrorBoundary>,
    );
    for (let clicks = 0; clicks < 30; clicks++) click('Try again');
    expect([sent.errors.length, sent.events.length]).toEqual([31, 0]);
  });
});
