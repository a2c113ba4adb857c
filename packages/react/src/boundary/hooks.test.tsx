// @vitest-environment jsdom
import { createTestClient } from '@firebreak/core/testing';
import { fireEvent, render, screen } from '@testing-library/react';
import { expect, test, vi } from 'vitest';
import { ErrorBoundary, getErrorMessage, useErrorBoundary } from '..';
import { click, pageText, sent, Throw } from '../fixtures/support';

function Retry() {
  const { error, showBoundary } = useErrorBoundary();
  return <button onClick={() => showBoundary(new Error('again'))}>{getErrorMessage(error)}</button>;
}

test('showBoundary in a fallback shows the new error in the same boundary', () => {
  const onError = vi.fn();
  render(
    <ErrorBoundary fallback="outer">
      <ErrorBoundary name="inner" FallbackComponent={Retry} onError={onError}>
        <Throw />
      </ErrorBoundary>
    </ErrorBoundary>,
  );
  click('boom');
  expect(pageText()).toBe('again');
  expect(sent.errors.map(({ boundary }) => boundary)).toEqual(['inner', 'inner']);
  expect(onError.mock.calls.map(([error]) => error.message)).toEqual(['boom', 'again']);
});

test('unless that boundary does not catch it', () => {
  render(
    <ErrorBoundary name="outer" fallback="outer">
      <ErrorBoundary
        name="inner"
        FallbackComponent={Retry}
        shouldCatch={(error) => getErrorMessage(error) === 'boom'}
      >
        <Throw />
      </ErrorBoundary>
    </ErrorBoundary>,
  );
  click('boom');
  expect(pageText()).toBe('outer');
  expect(sent.errors.map(({ boundary }) => boundary)).toEqual(['inner', 'outer']);
});

test("a React event that is captured as the error does not carry the page's text", () => {
  const client = createTestClient();
  render(<p onMouseEnter={(event) => client.captureException(event)}>private</p>);
  fireEvent.mouseEnter(screen.getByText('private'));
  expect(client.errors[0].exceptions[0].message).toBe('mouseover [HTMLParagraphElement]');
  expect(JSON.stringify(client.errors)).not.toContain('private');
});
