import { act, cleanup, fireEvent, screen } from '@testing-library/react';
import { afterEach, beforeEach, expect, vi } from 'vitest';
import { getHub } from '@firebreak/core';

/** A client that keeps what it is given. */
export function recorder() {
  const errors: any[] = [];
  const events: any[] = [];
  const client: any = {
    captureException: (thrown, options) => `id${errors.push({ thrown, ...options })}`,
    captureEvent: (event) => `event${events.push(event)}`,
    flush: vi.fn(async () => {}),
  };
  return { client, errors, events, messages: () => errors.map(({ thrown }) => thrown.message) };
}

/** What the default client has been given in this test. */
export const sent = recorder();

/** React logs every caught error. Any other warning of React's fails the test. */
const EXPECTED_LOG = /The above error occurred/;

beforeEach(() => {
  vi.useFakeTimers();
  vi.spyOn(console, 'error').mockImplementation(() => {});
  Object.assign(sent, recorder());
  getHub().client = sent.client;
});

afterEach(() => {
  cleanup();
  const logs = vi.mocked(console.error).mock.calls;
  const texts = logs.map((parts) => parts.filter((part) => typeof part === 'string').join(' '));
  const warnings = texts.filter(
    (text, at) => typeof logs[at][0] === 'string' && !EXPECTED_LOG.test(text),
  );
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
  expect(warnings).toEqual([]);
});

export function Throw({ value = new Error('boom') }: { value?: unknown }): never {
  throw value;
}

/** A component that throws for as long as `state.broken` is set. */
export function breakable() {
  const state = { broken: true };
  function Widget() {
    if (state.broken) throw new Error('boom');
    return <p>up</p>;
  }
  return { state, Widget };
}

export const wait = (ms = 0) => act(() => vi.advanceTimersByTimeAsync(ms));
export const click = (name: string) => fireEvent.click(screen.getByRole('button', { name }));
export const pageText = () => document.body.textContent;
export const setOnline = (online: boolean) =>
  vi.spyOn(navigator, 'onLine', 'get').mockReturnValue(online);
