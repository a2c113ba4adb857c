/** How Sentry's tools mark a chunk, and where they look for the ID to upload it under. */
const SENTRY_ID = /\b_sentryDebugIdIdentifier\s*=\s*["'`]sentry-dbid-([\w-]{36})["'`]/;

export const findSentryId = (code: string): string | undefined => SENTRY_ID.exec(code)?.[1];

/**
 * Gives Sentry's stamp our ID, so that one ID finds the map in the maps folder and in Sentry.
 * Theirs would not do, as it stays the same when only the map changes. No position moves.
 */
export function shareId(code: string, debugId: string): string {
  const sentryId = findSentryId(code);
  return sentryId ? code.replaceAll(sentryId, debugId) : code;
}
