import type { Exception } from '../model';

const MAX_REMEMBERED = 50;

type RepeatKey = (
  scopeVersion: number,
  exceptions: [Exception, ...Exception[]],
  details: object | undefined,
  circumstances: unknown,
) => string;

/**
 * Gives exact repeats equal keys. Copying a stack into a key takes as long as reading it, so the
 * last key of each recent stack is used again.
 */
export function createRepeatKeys(): RepeatKey {
  const byStack = new Map<string | undefined, { rest: string; key: string }>();

  return (scopeVersion, exceptions, details, circumstances) => {
    const { name, message, stack, props } = exceptions[0];
    const more =
      (details ?? props ?? exceptions[1]) &&
      JSON.stringify([details, circumstances, props, exceptions.slice(1)]);
    const rest = `${scopeVersion}\n${name}\n${message}\n${more}\n`;
    let known = byStack.get(stack);
    if (known?.rest !== rest) {
      if (byStack.size > MAX_REMEMBERED) byStack.clear();
      known = { rest, key: rest + stack };
      byStack.set(stack, known);
    }
    return known.key;
  };
}
