import type { Batch, ErrorReport, FirebreakEvent } from '@firebreak/core';
import { describeError, isNoise, twinOf } from '@firebreak/report';
import { LRUCache } from 'lru-cache';
import { guardLogger } from '../warnings';
import { createMessageSender, type MessageSenderOptions } from './sender';

const MAX_REMEMBERED = 10_000;

export interface WebhookOptions extends MessageSenderOptions {
  /** Where to read more about an error, such as its page in your backend. */
  link?: (event: ErrorReport) => string | undefined;
}

export interface Webhook {
  (batch: Batch): void;
  /** Waits for the alerts that are under way, for a runtime that stops after its answer. */
  flush: (timeoutMs?: number) => Promise<void>;
}

function deservesAlert(event: FirebreakEvent): event is ErrorReport {
  if (event.type !== 'error' || isNoise(event.category)) return false;
  return event.level === 'error' || event.level === 'fatal';
}

/** A destination that tells Slack, Discord or any receiver of each error that is new to it. */
export function webhook({ link, ...options }: WebhookOptions): Webhook {
  const { send, settle, origin } = createMessageSender(options);
  const known = new LRUCache<string, true>({ max: MAX_REMEMBERED });

  /** Other forms of one failure have other groups: a reduced event's full form, and a twin. */
  function isNew(event: ErrorReport, title: string | undefined): boolean {
    const twin = twinOf(event);
    const group = JSON.stringify([event.environment, event.groupId ?? title]);
    const isKnown =
      known.get(group) ||
      known.get(`reduced ${event.id}`) ||
      (twin?.side === 'browser' && known.get(`twin ${twin.key}`));
    known.set(group, true);
    if (event.reduced) known.set(`reduced ${event.id}`, true);
    if (twin?.side === 'server') known.set(`twin ${twin.key}`, true);
    return !isKnown;
  }

  function linkTo(event: ErrorReport): string | undefined {
    try {
      return link?.(event);
    } catch (cause) {
      guardLogger(options.onError)(
        new Error(`The webhook's link threw: ${String(cause)}`, { cause }),
      );
      return undefined;
    }
  }

  function alert({ events }: Batch): void {
    for (const event of events.filter(deservesAlert)) {
      const lines = describeError(event);
      if (!isNew(event, lines[0])) continue;
      const { id: eventId, groupId, release, environment, hint, component, inputs } = event;
      const diagnosis = event.exceptions[0]?.diagnosis;
      const data = { eventId, groupId, release, environment, diagnosis, hint, component, inputs };
      send({ kind: 'new', heading: 'New error', lines, link: linkTo(event), data });
    }
  }

  return Object.assign(alert, { flush: settle, destination: origin });
}
