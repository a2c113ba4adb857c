import { attempt, type Client, type Plugin } from '@firebreak/core';

/** A query or a mutation. */
interface Operation {
  readonly queryKey?: readonly unknown[];
  readonly options: object;
  readonly state: { status: string; error: unknown; errorUpdateCount?: number };
}

interface Cache {
  getAll: () => Operation[];
  subscribe: (
    listener: (event: { type: string; query?: Operation; mutation?: Operation }) => void,
  ) => () => void;
}

/** As much of a `QueryClient`, of version 4 or 5, as the plugin uses. */
export interface QueryClientLike {
  getQueryCache: () => Cache;
  getMutationCache: () => Cache;
}

/** Outside the plugin, since StrictMode adds it twice while the same failures are in the cache. */
const lastSeen = /* @__PURE__ */ new WeakMap<Operation, unknown>();

/** The rest of a key holds the request's variables, which stay private. tRPC nests the name. */
const nameOf = (key: readonly unknown[] = []): string =>
  [key[0]]
    .flat()
    .filter((part) => typeof part === 'string')
    .join('.') || 'unnamed';

function check(client: Client, operation: Operation): void {
  const { queryKey, options, state } = operation;
  // A query counts its failures, retries apart. A mutation fails only once.
  const progress = state.errorUpdateCount ?? state.status;
  if (lastSeen.get(operation) === progress) return;
  lastSeen.set(operation, progress);
  if (state.status !== 'error') return;
  const { mutationKey } = options as { mutationKey?: unknown[] };
  client.captureException(state.error, {
    via: 'query',
    tags: queryKey ? { query: nameOf(queryKey) } : { mutation: nameOf(mutationKey) },
  });
}

/** Reports queries and mutations that fail after their retries. */
export function tanstackQuery(queryClient: QueryClientLike): Plugin {
  return (client) => {
    const stops = [queryClient.getQueryCache(), queryClient.getMutationCache()].map((cache) => {
      for (const operation of cache.getAll()) check(client, operation);
      return cache.subscribe((event) =>
        attempt(() => check(client, event.query ?? event.mutation!)),
      );
    });
    return () => stops.forEach((stop) => stop());
  };
}
