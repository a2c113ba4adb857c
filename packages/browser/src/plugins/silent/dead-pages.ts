import { attempt, type EventInput, type IntegrationOptions, type Client } from '@firebreak/core';
import type { PageRecord } from './page-record';

/** A page that closes removes its record and then frees its lock, but we may hear in either order. */
const SETTLE_MS = 1500;

function report(client: Client, record: PageRecord, frozen?: boolean): void {
  const { savedAt: timestamp, ageMs, page, memory, session } = record;
  // What the dead page lacked must not be filled in from this one.
  const ofPage = {
    release: undefined,
    environment: undefined,
    user: undefined,
    tags: undefined,
    contexts: undefined,
    ...page,
  };
  const options: IntegrationOptions = {
    // Should two tabs both report it, a receiver keeps one.
    id: page.sessionId,
    timestamp,
    ofPage: { breadcrumbs: undefined, ...ofPage },
    category: 'tab-crash',
    level: 'fatal',
    handled: false,
    pageBroken: true,
    callSite: '',
    extra: { ageMs, frozen, memory },
  };
  const message = `The page ${frozen ? 'froze and ' : ''}ended without closing: a crash, a forced quit or a power cut`;
  client.captureException({ name: 'TabCrash', message }, options);
  if (!session || session.pageBroken) return;
  client.captureEvent({
    type: 'session',
    ...session,
    status: 'crashed',
    pageBroken: true,
    previousStatus: session.status,
    timestamp,
    ofPage: { ...ofPage, breadcrumbs: undefined },
  } as EventInput);
}

/** A living page holds the lock named after its record. If nobody does, this reports the page. */
export function reportIfDead(client: Client, key: string): void {
  navigator.locks
    .request(key, { ifAvailable: true }, async (lock) => {
      if (!lock) return;
      await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
      const frozen = await attempt(() => caches.delete(key).catch(() => false));
      const stored = localStorage.getItem(key);
      localStorage.removeItem(key);
      if (stored) report(client, JSON.parse(stored) as PageRecord, frozen || undefined);
    })
    // A record that cannot be read is gone by now.
    .catch(() => {});
}
