import { attempt } from '@firebreak/core';

/** "Name: message" for an Error, and the closest thing to it for any other value. */
export const summarize = (thrown: unknown): string => attempt(() => String(thrown)) ?? '';

/** The message of an error, or the string that was thrown. */
export function getErrorMessage(thrown: unknown): string | undefined {
  const message =
    typeof thrown === 'object' ? attempt(() => (thrown as { message: unknown }).message) : thrown;
  return typeof message === 'string' ? message : undefined;
}
