// @vitest-environment jsdom
import { fireEvent, render, screen } from '@testing-library/react';
import { describe, expect, it, vi } from 'vitest';
import {
  DefaultErrorFallback,
  ErrorBoundary,
  FallbackProvider,
  FeedbackForm,
  GlobalErrorFallback,
} from '..';
import { click, pageText, recorder, sent, setOnline, Throw } from '../fixtures/support';

const chunkError = new TypeError('Failed to fetch dynamically imported module: /a.js');
const networkError = new TypeError('Failed to fetch');
const crash = (props = {}, error?: unknown) => (
  <ErrorBoundary {...props}>
    <Throw value={error} />
  </ErrorBoundary>
);
const buttons = () => screen.queryAllByRole('button').map((button) => button.textContent);

describe.each([
  ['the built-in fallback', {}],
  ['DefaultErrorFallback', { FallbackComponent: DefaultErrorFallback }],
])('%s', (_, props) => {
  it.each([
    [new Error('x'), true, 'Something went wrong.', ['Try again']],
    [new Error('x'), false, 'Something went wrong.', ['Try again']],
    [networkError, true, 'temporarily unavailable', ['Try again']],
    [networkError, false, 'You are offline.', ['Try again']],
    [chunkError, true, 'A new version', ['Try again', 'Reload']],
    [chunkError, false, 'You are offline.', ['Try again']],
  ])('suits its message to %s (online: %s)', (error, online, message, actions) => {
    setOnline(online);
    render(crash(props, error));
    expect(screen.getByRole('alert').textContent).toContain(message);
    expect(buttons()).toEqual(actions);
  });

  it('shows the event id, and advises support after repeated failures', () => {
    render(crash(props));
    click('Try again');
    expect(pageText()).toContain('Error ID: id2');
    expect(pageText()).not.toContain('contact support');
    click('Try again');
    expect(pageText()).toContain('contact support');
  });

  it('offers no reset while the circuit is open', () => {
    render(crash({ ...props, circuitBreaker: { failures: 1, cooldownMs: 1000 } }));
    expect(pageText()).toContain('temporarily unavailable');
    expect(buttons()).toEqual([]);
  });

  it.each([
    ['development', 1],
    ['production', 0],
  ])('in %s shows the details %d times', (mode, times) => {
    vi.stubEnv('NODE_ENV', mode);
    render(crash(props));
    expect(document.querySelectorAll('details')).toHaveLength(times);
    expect(pageText().includes('boom')).toBe(times > 0);
  });
});

it.each([
  ['production', true],
  ['development', false],
])('in %s obeys showDetails={%s}', (mode, show) => {
  vi.stubEnv('NODE_ENV', mode);
  render(<FallbackProvider showDetails={show}>{crash({}, new Error('<img>'))}</FallbackProvider>);
  expect(pageText().includes('Error: <img>')).toBe(show);
});

it('takes its settings from nested providers', () => {
  render(
    <FallbackProvider
      texts={{ general: 'خطأ', tryAgain: 'outer' }}
      dir="rtl"
      lang="ar"
      minHeight={200}
    >
      <FallbackProvider
        texts={{ tryAgain: 'inner', general: undefined }}
        reportUrl={({ eventId }) => `/report?id=${eventId}`}
      >
        {crash()}
      </FallbackProvider>
    </FallbackProvider>,
  );
  const { dir, lang, style, textContent } = screen.getByRole('alert');
  expect([dir, lang, style.minHeight, buttons()]).toEqual(['rtl', 'ar', '200px', ['inner']]);
  expect(textContent).toContain('خطأ');
  expect(screen.getByRole('link').getAttribute('href')).toBe('/report?id=id1');
});

it("uses the app's default only where a boundary has no fallback", () => {
  render(
    <FallbackProvider FallbackComponent={() => 'app,'}>
      <FallbackProvider dir="rtl">{crash()}</FallbackProvider>
      {crash({ fallback: 'own' })}
    </FallbackProvider>,
  );
  expect(pageText()).toBe('app,own');
});

it('offers a reload in the global fallback', () => {
  const reload = vi.fn();
  vi.stubGlobal('location', { reload });
  render(crash({ FallbackComponent: GlobalErrorFallback }));
  click('Reload');
  expect(reload).toHaveBeenCalledOnce();
});

it("sends feedback about the error to the boundary's client, and never an empty one", () => {
  const own = recorder();
  render(
    crash({ client: own.client, fallback: ({ eventId }) => <FeedbackForm eventId={eventId} /> }),
  );
  click('Send');
  fireEvent.change(screen.getByLabelText('What were you doing?'), {
    target: { value: ' Paying ' },
  });
  click('Send');
  expect(own.events).toEqual([{ type: 'feedback', errorId: 'id1', message: 'Paying' }]);
  expect(sent.events).toEqual([]);
  expect(document.activeElement).toBe(screen.getByRole('status'));
});
