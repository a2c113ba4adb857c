import {
  getHub,
  snapshot,
  withClient,
  type BreadcrumbInput,
  type FlushResult,
  type Tags,
  type User,
} from '@firebreak/core';

/** Sent as given, unscrubbed. `null` clears it. */
export function setUser(user: User | null): void {
  withClient((client) => client.setUser(user));
}

/** Adds to the tags that every later event carries. */
export function setTags(tags: Tags): void {
  withClient((client) => client.setTags(tags));
}

/** Attaches a named object to every later event. `null` removes it. */
export function setContext(name: string, value: object | null): void {
  withClient((client) => client.setContext(name, value));
}

export function addBreadcrumb(crumb: BreadcrumbInput): void {
  const timestamp = Date.now();
  withClient((client) => client.addBreadcrumb({ timestamp, ...snapshot(crumb) }));
}

/** Sends what is queued, and says what has become of everything captured so far. */
export async function flush(timeoutMs?: number): Promise<FlushResult> {
  return (await getHub().client?.flush(timeoutMs)) ?? { delivered: 0, pending: 0, dropped: 0 };
}

/** Flushes, then removes every listener and timer. */
export async function close(): Promise<void> {
  await getHub().client?.close();
}
