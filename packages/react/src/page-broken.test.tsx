// @vitest-environment jsdom
import { render } from '@testing-library/react';
import { StrictMode } from 'react';
import { expect, it } from 'vitest';
import { ErrorBoundary, FallbackProvider, GlobalErrorFallback, rootErrorHandlers } from '.';
import { sent, Throw } from './fixtures/support';

it.each([
  ['a plain boundary', {}, undefined],
  ['wholePage', { wholePage: true }, true],
  ['GlobalErrorFallback', { FallbackComponent: GlobalErrorFallback }, true],
  ['GlobalErrorFallback as an element', { fallback: <GlobalErrorFallback /> }, true],
  ['an opt-out', { FallbackComponent: GlobalErrorFallback, wholePage: false }, false],
])('with %s, pageBroken is as it should be', (_, props, pageBroken) => {
  render(
    <StrictMode>
      <ErrorBoundary {...props}>
        <Throw />
      </ErrorBoundary>
    </StrictMode>,
  );
  expect(sent.errors.map((error) => error.pageBroken)).toEqual([pageBroken]);
});

it("knows GlobalErrorFallback as a provider's default", () => {
  render(
    <FallbackProvider FallbackComponent={GlobalErrorFallback}>
      <ErrorBoundary>
        <Throw />
      </ErrorBoundary>
    </FallbackProvider>,
  );
  expect(sent.errors).toMatchObject([{ pageBroken: true }]);
});

it('GlobalErrorFallback reports its error once where no boundary of ours has', () => {
  const error = new Error('from a router');
  const page = () => (
    <StrictMode>
      <GlobalErrorFallback error={error} />
    </StrictMode>
  );
  render(page()).rerender(page());
  expect(sent.errors).toMatchObject([{ thrown: error, pageBroken: true }]);
});

it('an error that nothing caught has broken the page', () => {
  rootErrorHandlers().onUncaughtError(new Error('x'), {});
  expect(sent.errors).toMatchObject([{ level: 'fatal', pageBroken: true }]);
});
