import type { User } from '@firebreak/core';

const MAX_LABEL_LENGTH = 200;

/** A sender's text as a key: short, and valid UTF-8 even where the cut splits a character. */
export function label(value: string | number | boolean = '', length = MAX_LABEL_LENGTH): string {
  return Buffer.from(String(value).slice(0, length)).toString().replaceAll('\0', '\uFFFD');
}

/** '' for a visitor who has no id, email or name. */
export const userLabel = (user?: User): string => label(user?.id ?? user?.email ?? user?.username);
