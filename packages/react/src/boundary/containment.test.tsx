// @vitest-environment jsdom
import { getHub } from '@firebreak/core';
import { act, render } from '@testing-library/react';
import { createRef, memo, StrictMode, useEffect, useState } from 'react';
import { describe, expect, it, vi } from 'vitest';
import {
  ErrorBoundary,
  getErrorMessage,
  useErrorBoundary,
  useErrorHandler,
  withErrorBoundary,
} from '..';
import { breakable, click, pageText, recorder, sent, Throw } from '../fixtures/support';

it('lets the nearest boundary catch and report, once', () => {
  const onError = vi.fn(() => expect(sent.errors).toHaveLength(1));
  render(
    <StrictMode>
      <ErrorBoundary name="outer" fallback="outer">
        beside,
        <ErrorBoundary name="inner" tags={{ team: 'a' }} fallback="inner" onError={onError}>
          <Throw />
        </ErrorBoundary>
      </ErrorBoundary>
    </StrictMode>,
  );
  expect(pageText()).toBe('beside,inner');
  expect(onError).toHaveBeenCalledOnce();
  expect(sent.errors).toMatchObject([
    { source: 'boundary', handled: true, boundary: 'inner', tags: { team: 'a' } },
  ]);
  expect(sent.errors[0].componentStack).toContain('Throw');
});

it('reports each of two children that fail together, as one attempt', () => {
  function Fails({ message }) {
    useEffect(() => Throw({ value: new Error(message) }));
    return null;
  }
  render(
    <ErrorBoundary fallback={({ attempt }) => `attempt ${attempt}`}>
      <Fails message="a" />
      <Fails message="b" />
    </ErrorBoundary>,
  );
  expect(sent.messages()).toEqual(['a', 'b']);
  expect(pageText()).toBe('attempt 0');
});

it('reports to its own client', () => {
  const own = recorder();
  render(
    <ErrorBoundary client={own.client}>
      <Throw />
    </ErrorBoundary>,
  );
  expect([own.errors.length, sent.errors.length]).toEqual([1, 0]);
});

it('works before init, and the id that it shows is the one that is sent', () => {
  getHub().client = undefined;
  render(
    <ErrorBoundary fallback={({ eventId }) => eventId}>
      <Throw />
    </ErrorBoundary>,
  );
  for (const call of getHub().queue.splice(0)) call(sent.client);
  expect(pageText()).toMatch(/^[0-9a-f]{32}$/);
  expect(sent.errors).toMatchObject([{ id: pageText() }]);
});

it.each([
  [{ fallbackRender: () => 'a', FallbackComponent: () => 'b', fallback: 'c' }, 'a'],
  [{ FallbackComponent: () => 'b', fallback: 'c' }, 'b'],
  [{ fallback: () => 'c' }, 'c'],
  [{ fallback: null }, ''],
  [{ fallback: undefined }, ''],
])('picks the fallback from %o', (props, expected) => {
  render(
    <ErrorBoundary {...props}>
      <Throw />
    </ErrorBoundary>,
  );
  expect(pageText()).toBe(expected);
});

describe('a fallback that throws', () => {
  const error = new Error('fallback');
  function ThrowsInEffect() {
    useEffect(() => {
      throw error;
    });
    return null;
  }
  function ThrowsLater() {
    const [broken, setBroken] = useState(false);
    useEffect(() => setBroken(true), []);
    return broken && <Throw value={error} />;
  }

  it.each([
    ['as a function', { fallbackRender: () => Throw({ value: error }) }],
    ['as it renders', { fallback: <Throw value={error} /> }],
    ['in an effect', { FallbackComponent: ThrowsInEffect }],
    ['on an update', { FallbackComponent: ThrowsLater }],
  ])('%s goes to the parent, and both errors are reported', (_, props) => {
    render(
      <ErrorBoundary name="outer" fallback="outer">
        <ErrorBoundary name="inner" {...props}>
          <Throw />
        </ErrorBoundary>
      </ErrorBoundary>,
    );
    expect(pageText()).toBe('outer');
    expect(sent.messages()).toEqual(['boom', 'fallback']);
    expect(sent.errors.map(({ boundary }) => boundary)).toEqual(['inner', 'outer']);
  });
});

it('passes up, unreported, what shouldCatch declines', () => {
  render(
    <ErrorBoundary name="outer" fallback="outer">
      <ErrorBoundary name="inner" shouldCatch={() => false}>
        <Throw />
      </ErrorBoundary>
    </ErrorBoundary>,
  );
  expect(sent.errors).toMatchObject([{ boundary: 'outer' }]);
  expect(sent.errors[0].componentStack).toContain('Throw');
});

it.each([
  'NEXT_REDIRECT;replace;/;307;',
  'NEXT_HTTP_ERROR_FALLBACK;404',
  'NEXT_NOT_FOUND',
  'BAILOUT_TO_CLIENT_SIDE_RENDERING',
])('lets %s through', (digest) => {
  const signal = Object.assign(new Error('signal'), { digest });
  expect(() =>
    render(
      <ErrorBoundary>
        <Throw value={signal} />
      </ErrorBoundary>,
    ),
  ).toThrow(signal);
  expect(sent.errors).toEqual([]);
});

const hostile = Object.defineProperties(
  {},
  Object.fromEntries(['digest', 'toString', 'stack'].map((key) => [key, { get: () => Throw({}) }])),
);

it.each(
  [
    null,
    undefined,
    0,
    '',
    false,
    NaN,
    10n,
    Symbol('s'),
    Object.create(null),
    { stack: {} },
    hostile,
  ].map((value) => [value]),
)('catches and resets any thrown value (%#)', (value) => {
  let broken = true;
  function Widget() {
    if (broken) throw value;
    return 'up';
  }
  render(
    <ErrorBoundary>
      <Widget />
    </ErrorBoundary>,
  );
  expect(sent.errors.map(({ thrown }) => Object.is(thrown, value))).toEqual([true]);
  broken = false;
  click('Try again');
  expect(pageText()).toBe('up');
});

it('adds no DOM, and re-renders no healthy child or hook user', () => {
  const rendered = vi.fn();
  const Child = memo(function Child() {
    rendered(useErrorBoundary(), useErrorHandler());
    return <b />;
  });
  const app = (key: number) => (
    <ErrorBoundary resetKeys={[key]} onError={() => {}}>
      <Child />
    </ErrorBoundary>
  );
  const { container, rerender } = render(app(1));
  rerender(app(2));
  expect(container.innerHTML).toBe('<b></b>');
  expect(rendered).toHaveBeenCalledOnce();
});

it('wraps a component, with its props, ref and name', () => {
  const Field = (props) => <input {...props} />;
  const Wrapped = withErrorBoundary(Field, { fallback: null });
  const ref = createRef<HTMLInputElement>();
  render(<Wrapped ref={ref} name="a" />);
  expect([ref.current!.name, Wrapped.displayName]).toEqual(['a', 'withErrorBoundary(Field)']);
});

it('can be reset through a ref, which does nothing while it is healthy', () => {
  const { state, Widget } = breakable();
  const ref = createRef<ErrorBoundary>();
  const onReset = vi.fn();
  render(
    <ErrorBoundary ref={ref} onReset={onReset}>
      <Widget />
    </ErrorBoundary>,
  );
  state.broken = false;
  act(() => ref.current!.resetErrorBoundary(1, 2));
  act(() => ref.current!.resetErrorBoundary(3));
  expect(onReset.mock.calls).toEqual([[{ reason: 'imperative-api', args: [1, 2] }]]);
});

it('reads the message of whatever has one', () => {
  const values = [new Error('a'), 'b', { message: 'c' }, { message: 1 }, null, 1];
  expect(values.map(getErrorMessage)).toEqual(['a', 'b', 'c', undefined, undefined, undefined]);
});
