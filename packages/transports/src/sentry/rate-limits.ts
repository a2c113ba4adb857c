import { parseRetryAfter } from '@firebreak/core';
import type { Answer } from '../post';
import type { Category } from './items';

const DEFAULT_WAIT_MS = 60_000;
const ALL = '';

/** Remembers until when Sentry wants no more of each category. */
export function createRateLimits() {
  const blockedUntil = new Map<string, number>();

  function block(category: string, waitMs: number): void {
    const name = category === 'default' ? 'error' : category;
    blockedUntil.set(name, Math.max(blockedUntil.get(name) ?? 0, Date.now() + waitMs));
  }

  return {
    /** Any response may carry limits, a 200 included. */
    update({ status, headers }: Answer): void {
      const header = headers.get('x-sentry-rate-limits')?.replaceAll(' ', '');
      if (header) {
        for (const limit of header.split(',').filter(Boolean)) {
          const [seconds = '', categories = ALL] = limit.split(':');
          const waitMs = parseFloat(seconds) * 1000;
          for (const category of categories.split(';')) {
            block(category, Number.isFinite(waitMs) ? waitMs : DEFAULT_WAIT_MS);
          }
        }
      } else if (status === 429) {
        block(ALL, parseRetryAfter(headers.get('retry-after')) ?? DEFAULT_WAIT_MS);
      }
    },

    /** Zero when the category may be sent. With no category, the limit on everything. */
    waitMs: (category?: Category): number => {
      const until = [ALL, category ?? ALL].map((name) => blockedUntil.get(name) ?? 0);
      return Math.max(0, Math.max(...until) - Date.now());
    },
  };
}
