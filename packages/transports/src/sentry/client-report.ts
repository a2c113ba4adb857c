import type { Outcome } from './connection';
import type { Category, Item } from './items';

/** Our reasons for giving up an event, in Sentry's words. */
const REASONS = new Map(
  Object.entries({
    noise: 'event_processor',
    ignored: 'event_processor',
    sampled: 'sample_rate',
    'before-send': 'before_send',
    'rate-limit': 'ratelimit_backoff',
    overflow: 'queue_overflow',
    'before-init': 'queue_overflow',
    expired: 'network_error',
    refused: 'send_error',
    'too-large': 'send_error',
  }),
);

/** Tallies what never reached Sentry, for the "client report" that its usage statistics show. */
export function createDiscards() {
  const tally = new Map<string, number>();
  /** Refusals that the client will report back as drops, though they are accounted for already. */
  let ownRefusals = 0;

  function add(key: string, quantity: number): void {
    if (quantity > 0) tally.set(key, (tally.get(key) ?? 0) + quantity);
  }

  return {
    /** No reason for a 429, which Sentry counts itself. */
    addRefusal(category: Category, quantity: number, reason?: string): void {
      ownRefusals += quantity;
      if (reason) add(`${reason}:${category}`, quantity);
    },

    addDropped(dropped: Record<string, number> = {}): void {
      for (const [reason, total] of Object.entries(dropped)) {
        const known = reason === 'refused' ? Math.min(total, ownRefusals) : 0;
        ownRefusals -= known;
        const theirs = REASONS.get(reason) ?? 'internal_sdk_error';
        add(`${theirs}:error`, total - known);
      }
    },

    /** Sends the tally, if there is one, and keeps it for next time if it did not arrive. */
    async flush(send: (item: Item) => Promise<Outcome>): Promise<void> {
      const entries = [...tally];
      if (entries.length === 0) return;
      tally.clear();
      const discarded_events = entries.map(([key, quantity]) => {
        const [reason, category] = key.split(':');
        return { reason, category, quantity };
      });
      const payload = { timestamp: Date.now() / 1000, discarded_events };
      const { kind } = await send({ type: 'client_report', payload });
      if (kind === 'accepted' || kind === 'refused') return;
      for (const [key, quantity] of entries) add(key, quantity);
    },
  };
}
