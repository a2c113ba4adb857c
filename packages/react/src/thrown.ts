import { attempt } from '@firebreak/core';

/** "Name: message" for an Error, and the closest thing to it for any other value. */
export const summarize = (thrown: unknown): string => attempt(() => String(thrown)) ?? '';

/** A router's "not found" or "forbidden" is an answer, not a fault. */
export const isClientErrorResponse = (thrown: unknown): boolean | undefined =>
  attempt(() => {
    const response = thrown as { status: number };
    const isResponse = !(thrown instanceof Error) && 'statusText' in response;
    return isResponse && response.status >= 400 && response.status < 500;
  });

/** The message of an error, or the string that was thrown. */
export function getErrorMessage(thrown: unknown): string | undefined {
  const message =
    typeof thrown === 'object' ? attempt(() => (thrown as { message: unknown }).message) : thrown;
  return typeof message === 'string' ? message : undefined;
}
