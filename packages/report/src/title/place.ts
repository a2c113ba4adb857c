import type { Frame } from '@firebreak/core';

/** `src/cart.ts:12:5`, as far as it is known. */
export const locationOf = ({ file, line, column }: Partial<Frame>): string =>
  [file, line, column].filter((part) => part !== undefined).join(':');
