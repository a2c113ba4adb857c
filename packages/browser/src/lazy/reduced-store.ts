import { mayStore, storageNameOf, type ErrorReport, type Options } from '@firebreak/core';
import type { StandIn } from './stand-in-types';

// Reduced reports wait in the outbox, in its format 1, where the engine of a later page finds them.

/** For a page whose engine never comes, and so never takes them out. */
const MAX_RECORDS = 50;
/** No client has this id, so nobody holds a lease on the record. */
const NO_WRITER = '00000000000000000000000000000000';

/** As the engine names it, unless the transport is deferred. */
function outboxPrefix({
  options,
  replaces,
}: Pick<StandIn, 'options' | 'replaces'>): string | undefined {
  const isDefault = replaces !== undefined;
  const name = storageNameOf(options) ?? (isDefault ? 'default' : undefined);
  return name && options.storage !== false ? `firebreak:1:${name}:` : undefined;
}

const keysUnder = (prefix: string): string[] =>
  Object.keys(localStorage).filter((key) => key.startsWith(prefix));

/** Returns the record's key. May throw. */
export function storeReduced(events: ErrorReport[], standIn: StandIn): string | undefined {
  const prefix = outboxPrefix(standIn);
  if (!prefix || keysUnder(prefix).length >= MAX_RECORDS) return undefined;
  const key = prefix + events[0]!.id;
  localStorage.setItem(
    key,
    NO_WRITER + JSON.stringify(events.map((event) => ({ event, rank: 1 }))),
  );
  return key;
}

/**
 * For the engine, whose `options` are final. This page's records give way to the full events, and
 * those of earlier pages move to the outbox of a deferred transport. May throw.
 */
export function settleReduced(standIn: StandIn, options: Options): void {
  const prefix = outboxPrefix(standIn);
  const finalPrefix = mayStore(options) && outboxPrefix({ options });
  const ownIds = standIn.earlyCalls.map(({ id }) => id);
  const mayHaveStored = standIn.callCounts.captureException;
  if (!prefix || (prefix === finalPrefix && !mayHaveStored)) return;
  for (const key of keysUnder(prefix)) {
    const id = key.slice(prefix.length);
    const record = localStorage.getItem(key);
    if (!record?.startsWith(NO_WRITER)) continue;
    if (ownIds.includes(id)) localStorage.removeItem(key);
    else if (finalPrefix && finalPrefix !== prefix) {
      localStorage.setItem(finalPrefix + id, record);
      localStorage.removeItem(key);
    }
  }
}
