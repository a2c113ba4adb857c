import { vi } from 'vitest';

/** Waits for a check to pass, for long enough that a busy machine does not fail it. */
export const eventually = <Result>(check: () => Result, timeout = 30_000) =>
  vi.waitFor(check, { timeout });
