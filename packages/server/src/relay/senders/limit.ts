import { LRUCache } from 'lru-cache';
import type { Warnings } from '../../warnings';
import { tryLater } from '../refusal';
import type { Sender } from './identify';

const MAX_SENDERS = 10_000;
const MINUTE_MS = 60_000;
/** Large events count as several, or a few of them could do the harm of many. */
const BYTES_PER_EVENT = 10_000;

interface Allowance {
  /** In events. A batch may overdraw it. */
  left: number;
  at: number;
}

export interface SenderLimit {
  /** Counts a request, and throws a refusal if its sender has used up its allowance. */
  admit: (sender: Sender) => void;
  /** Counts the rest of a request, once its size is known. */
  charge: (sender: Sender, events: number, bytes: number) => void;
}

/**
 * Each sender has a minute's worth of events, which refills steadily. `isExplicit` says that the
 * user chose the limit, and so knows that it applies to a private address too.
 */
export function createSenderLimit(
  perMinute: number,
  isExplicit: boolean,
  warnings: Warnings,
): SenderLimit {
  const allowances = new LRUCache<string, Allowance>({ max: MAX_SENDERS });

  function allowanceOf({ key }: Sender): Allowance {
    const now = Date.now();
    const { left, at } = allowances.get(key) ?? { left: perMinute, at: now };
    const refill = (Math.max(0, now - at) * perMinute) / MINUTE_MS;
    const allowance = { left: Math.min(perMinute, left + refill), at: now };
    allowances.set(key, allowance);
    return allowance;
  }

  const isExempt = ({ proxySign }: Sender): boolean =>
    proxySign === 'forwarding header' || (proxySign === 'private address' && !isExplicit);

  function refuse(sender: Sender, { left }: Allowance): void {
    const over = `${sender.key} sends over ${perMinute} events a minute`;
    if (isExempt(sender)) {
      const message = `${over}, and is not limited since it may be a proxy (${sender.proxySign}). Name your proxies, or say that there are none (trustProxy).`;
      return warnings.sayOnce('unknown-proxy', { code: 'unknown-proxy', message });
    }
    const message = `${over}, and is being told to wait. If it is a proxy, name it (trustProxy).`;
    warnings.sayOnce(sender.key, { code: 'sender-limit', message });
    const waitMs = Math.min(((1 - left) * MINUTE_MS) / perMinute, MINUTE_MS);
    throw tryLater(429, `Over the limit of ${perMinute} events a minute for one sender`, waitMs);
  }

  return {
    admit(sender) {
      const allowance = allowanceOf(sender);
      if (allowance.left < 1) refuse(sender, allowance);
      else allowance.left -= 1;
    },
    charge(sender, events, bytes) {
      const allowance = allowanceOf(sender);
      const rest = Math.max(events, bytes / BYTES_PER_EVENT, 1) - 1;
      allowance.left = Math.max(allowance.left - rest, isExempt(sender) ? 0 : -Infinity);
    },
  };
}
