import type { EventInput, IntegrationOptions, PluginHost } from '@firebreak/core';
import type { PageRecord } from './page-record';

/** A page that closes removes its record and then frees its lock, but we may hear in either order. */
const SETTLE_MS = 1500;

type SessionInput = EventInput & Pick<IntegrationOptions, 'ofPage'>;

function report(host: PluginHost, record: PageRecord, frozen: true | undefined): void {
  const { ofPage } = record;
  // What the dead page lacked, such as a user, must not be filled in from this one.
  for (const fact in host.describePage()) ofPage[fact as 'user'] ??= undefined;
  const options: IntegrationOptions = {
    ...record,
    // Should two tabs both report it, a receiver keeps one.
    id: ofPage.sessionId,
    category: 'tab-crash',
    level: 'fatal',
    handled: false,
    pageBroken: true,
    callSite: '',
    extra: { ...record.extra, frozen },
  };
  const message = `Page ${frozen ? 'froze and ' : ''}ended without closing: crash, forced quit or power cut`;
  host.captureException({ name: 'TabCrash', message }, options);
  delete ofPage.breadcrumbs;
  if (record.session) {
    host.captureEvent({ ...record.session, timestamp: record.timestamp, ofPage } as SessionInput);
  }
}

/** A living page holds the lock named after its record. Runs `work` under it, if it is free. */
async function withFreeLock(key: string, work: () => Promise<void>): Promise<void> {
  // In Firefox a request that is refused keeps the page out of the back/forward cache.
  const { held = [] } = await navigator.locks.query();
  if (held.some(({ name }) => name === key)) return;
  await navigator.locks.request(key, { ifAvailable: true }, (lock) => lock && work());
}

export function reportIfDead(host: PluginHost, key: string): void {
  withFreeLock(key, async () => {
    await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
    const frozen = await caches.delete(key).catch(() => {});
    const stored = localStorage.getItem(key);
    localStorage.removeItem(key);
    if (stored) report(host, JSON.parse(stored) as PageRecord, frozen || undefined);
    // Storage may be blocked, or a record unreadable.
  }).catch(() => {});
}
