import { scriptUrl, type ErrorReport } from '@firebreak/core';

/** Sentry's bundler plugins fill the first, and ours and Turbopack the second. */
type Registries = Partial<Record<'_sentryDebugIds' | '_debugIds', Record<string, string>>>;

const scriptUrls = new Map<string, string>();

/** The scripts that have run and have a debug ID. Each registers under a stack that it threw. */
export function stampedScripts(): [url: string, debugId: string][] {
  const { _sentryDebugIds, _debugIds } = globalThis as Record<string, unknown> as Registries;
  return Object.entries({ ..._sentryDebugIds, ..._debugIds }).map(([stack, id]) => {
    const url = scriptUrls.get(stack) ?? scriptUrl(stack);
    scriptUrls.set(stack, url);
    return [url, id];
  });
}

/** The IDs of the scripts in this report's stacks. */
export function debugIdsOf({
  exceptions,
  componentStack,
}: ErrorReport): Record<string, string> | undefined {
  const stamped = stampedScripts();
  if (!stamped.length) return undefined;
  const stacks = [componentStack, ...exceptions.map(({ stack }) => stack)].join();
  const found = stamped.filter(([url]) => url && stacks.includes(`${url}:`));
  return found.length ? Object.fromEntries(found) : undefined;
}
