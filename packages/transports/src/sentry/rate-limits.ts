import { parseRetryAfter } from '@firebreak/core';
import type { Answer } from '../post';
import type { Category } from './items';

const DEFAULT_WAIT_MS = 60_000;
const ALL = '';
const ALIASES = new Map([
  ['default', 'error'],
  ['trace_metric_byte', 'trace_metric'],
]);

/** The limits that an answer names. Any may have some, a 200 included. */
function limitsIn({ status, headers }: Answer): [category: string, waitMs: number][] {
  const header = headers.get('x-sentry-rate-limits')?.replaceAll(' ', '');
  if (!header) {
    return status === 429
      ? [[ALL, parseRetryAfter(headers.get('retry-after')) ?? DEFAULT_WAIT_MS]]
      : [];
  }
  return header
    .split(',')
    .filter(Boolean)
    .flatMap((limit) => {
      const [seconds = '', categories = ALL] = limit.split(':');
      const waitMs = parseFloat(seconds) * 1000;
      return categories
        .split(';')
        .map((name): [string, number] => [
          ALIASES.get(name) ?? name,
          Number.isFinite(waitMs) ? waitMs : DEFAULT_WAIT_MS,
        ]);
    });
}

/** Sentry answers 429 when any item of an envelope is over its quota, and keeps the others. */
export function limitsOnlyMetrics(answer: Answer): boolean {
  const categories = limitsIn(answer).map(([category]) => category);
  return (
    categories.includes('trace_metric') &&
    !categories.includes('error') &&
    !categories.includes(ALL)
  );
}

/** Remembers until when Sentry wants no more of each category. */
export function createRateLimits() {
  const blockedUntil = new Map<string, number>();

  return {
    update(answer: Answer): void {
      for (const [category, waitMs] of limitsIn(answer)) {
        blockedUntil.set(category, Math.max(blockedUntil.get(category) ?? 0, Date.now() + waitMs));
      }
    },

    /** Zero when the category may be sent. With no category, the limit on everything. */
    waitMs: (category?: Category): number => {
      const until = [ALL, category ?? ALL].map((name) => blockedUntil.get(name) ?? 0);
      return Math.max(0, Math.max(...until) - Date.now());
    },
  };
}
