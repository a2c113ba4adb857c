import { scriptUrl, type ErrorReport } from '@firebreak/core';

/** Sentry's bundler plugins fill the first, and ours and Turbopack the second. */
type Registries = Partial<Record<'_sentryDebugIds' | '_debugIds', Record<string, string>>>;

const scriptUrls = new Map<string, string>();

/** Chunks register under a stack that they threw. Finds the IDs of those in this report's stacks. */
export function debugIdsOf({
  exceptions,
  componentStack,
}: ErrorReport): Record<string, string> | undefined {
  const { _sentryDebugIds, _debugIds } = globalThis as Record<string, unknown> as Registries;
  const registry = { ..._sentryDebugIds, ..._debugIds };
  const stacks = [componentStack, ...exceptions.map(({ stack }) => stack)].join();
  let found: Record<string, string> | undefined;
  for (const [stack, id] of Object.entries(registry)) {
    const url = scriptUrls.get(stack) ?? scriptUrl(stack);
    scriptUrls.set(stack, url);
    if (url && stacks.includes(`${url}:`)) (found ??= {})[url] = id;
  }
  return found;
}
