import {
  attempt,
  getHub,
  withClient,
  type BreadcrumbInput,
  type Client,
  type FlushResult,
  type Plugin,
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
  withClient((client) => client.addBreadcrumb({ timestamp, ...attempt(() => ({ ...crumb })) }));
}

/** For calls that must not be given up when many are waiting for `init`. */
function withClientAlways(call: (client: Client) => unknown): void {
  if (!withClient(call)) getHub().queue.push(call);
}

/** `true` lets events be stored and sent. `false` stops that and erases them, in every tab. */
export function setConsent(granted: boolean): void {
  withClientAlways((client) => client.setConsent?.(granted));
}

/** Starts a plugin for something that is made after `init`, and returns the way to remove it. */
export function addPlugin(plugin: Plugin): () => void {
  let isWanted = true;
  let remove: (() => void) | undefined;

  /** Moves on to the client of a later `init`, as the scope does. */
  const following: Plugin = (client) => {
    const teardown = plugin(client);
    return () => {
      queueMicrotask(() => {
        if (getHub().client !== client) withClientAlways(attach);
      });
      teardown?.();
    };
  };

  function attach(client: Client): void {
    if (isWanted) remove = client.addPlugin?.(following);
  }

  withClientAlways(attach);
  return () => {
    isWanted = false;
    remove?.();
  };
}

/** Sends what is queued, and says what has become of everything captured so far. */
export async function flush(timeoutMs?: number): Promise<FlushResult> {
  return (await getHub().client?.flush(timeoutMs)) ?? { delivered: 0, pending: 0, dropped: 0 };
}

/** Flushes, then removes every listener and timer. */
export async function close(): Promise<void> {
  await getHub().client?.close();
}
