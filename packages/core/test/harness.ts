import { afterEach, beforeEach, vi } from 'vitest';
import { createCoreClient } from '../src/client';

/** Like `localStorage`: the keys are its own enumerable properties. */
export function fakeStorage(quota = Infinity): any {
  const methods = {
    getItem: (key) => (Object.hasOwn(storage, key) ? storage[key] : null),
    removeItem: (key) => delete storage[key],
    setItem(key, value) {
      if (quota < Infinity && storedChars({ ...storage, [key]: value }) > quota)
        throw new Error('QuotaExceededError');
      storage[key] = value;
    },
  };
  const storage = Object.create(methods);
  return storage;
}

export const storedChars = (storage): number =>
  Object.values<string>(storage).reduce((sum, value) => sum + value.length, 0);

export function useFakeClock() {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());
}

export const elapse = (ms: number) => vi.advanceTimersByTimeAsync(ms);

export const total = (events): number => events.reduce((sum, event) => sum + event.count, 0);

/** An endpoint whose `answer` a test can swap. A batch is accepted when the answer is nothing. */
export function fakeEndpoint() {
  const endpoint = {
    answer: (() => undefined) as (batch: any, options: any) => any,
    requests: [] as any[],
    batches: [] as any[],
    events: () => endpoint.batches.flatMap((batch) => batch.events),
    messages: () => endpoint.events().map((event) => event.exceptions[0].message),
    dropped() {
      const sums: Record<string, number> = {};
      for (const { dropped = {} } of endpoint.batches) {
        for (const reason in dropped) sums[reason] = (sums[reason] ?? 0) + dropped[reason];
      }
      return sums;
    },
    down: () => void (endpoint.answer = () => Promise.reject(new Error('down'))),
    up: () => void (endpoint.answer = () => undefined),
    async transport(given, options) {
      const batch = JSON.parse(JSON.stringify(given));
      endpoint.requests.push({ at: Date.now(), batch, keepalive: options.keepalive });
      const result = await endpoint.answer(batch, options);
      if (result === undefined) endpoint.batches.push(batch);
      return result;
    },
  };
  return endpoint;
}

/** A client on a pretend page. */
export function openTab(options = {}, storage = fakeStorage(), endpoint = fakeEndpoint()) {
  let state: 'hidden' | 'gone' | undefined;
  let notify = () => {};
  let isKilled = false;
  const client = createCoreClient(
    {
      storage: 'test',
      transport: (batch, send) =>
        isKilled ? new Promise(() => {}) : endpoint.transport(batch, send),
      ...options,
    },
    {
      storage: () => (isKilled ? undefined : storage),
      pageState: () => state,
      url: () => 'https://app.test/orders?page=2',
      defer(work) {
        const timer = setTimeout(work, 20);
        return () => clearTimeout(timer);
      },
      watch(listener) {
        notify = listener;
        return () => (notify = () => {});
      },
    },
  );
  return {
    client,
    endpoint,
    storage,
    kill: () => void (isKilled = true),
    signal(next?: typeof state) {
      state = next;
      notify();
    },
  };
}

/** An error with a V8 stack from the named throw site. */
export function errorAt(site: string, message: string): Error {
  const error = new Error(message);
  error.stack = `Error: ${message}\n    at ${site} (https://app.test/${site}.js:1:10)`;
  return error;
}
