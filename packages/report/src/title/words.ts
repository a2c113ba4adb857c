import { isObject, read, type ErrorReport, type Exception } from '@firebreak/core';
import { firstIssueOf } from './validation';

/** Where APIs put the sentence for people, the likeliest first. */
const MESSAGE_KEYS = [
  'message',
  'error_description',
  'detail',
  'msg',
  'data',
  'body',
  'payload',
  'response',
  'errors',
  'error',
  'reason',
  'title',
  'description',
  '0',
];
const MAX_DEPTH = 4;

/** As a minifier leaves the name of a class. */
export const isMinifiedName = (name: string): boolean => /^[\w$]{1,3}$/.test(name);

const textOr = (value: unknown, fallback: string): string =>
  typeof value === 'string' ? value : fallback;

/** `beforeSend` or a hand-edited file may have left anything in an event's exceptions. */
export const exceptionsOf = ({ exceptions }: ErrorReport): Exception[] =>
  (Array.isArray(exceptions) ? exceptions : []).map((exception: Exception | null) => ({
    ...exception,
    name: textOr(exception?.name, 'Error'),
    message: textOr(exception?.message, ''),
  }));

function nestedMessage(value: unknown, depth = 0): string | undefined {
  // Not an error page's HTML, nor the stand-in for a host object.
  if (typeof value === 'string') return /^\s*[^\s<[{]/.test(value) ? value : undefined;
  if (!isObject(value) || depth > MAX_DEPTH) return undefined;
  for (const key of MESSAGE_KEYS) {
    const found = nestedMessage(read(value, key), depth + 1);
    if (found) return found;
  }
}

/** The client describes a value with no message by its keys, or by fields such as `status`. */
function isDescription({ name, message, props }: Exception): boolean {
  if (/^(Thrown with keys|\[object Object]$|$)/.test(message)) return true;
  const opening = `${message} `;
  const opensMessage = (prop: unknown): boolean =>
    !isObject(prop) && opening.startsWith(`${prop as string} `);
  return !/.Error$/.test(name) && Object.values(props ?? {}).some(opensMessage);
}

/** What an exception says, wherever it keeps that. `linked` is its first cause or member. */
export function wordsOf(exception: Exception, linked?: Exception): string {
  const { message, props } = exception;
  const nested = isDescription(exception) && (nestedMessage(props) ?? linked?.message);
  return firstIssueOf(exception) ?? (nested || message);
}
