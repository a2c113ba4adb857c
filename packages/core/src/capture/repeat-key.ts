import type { IntegrationOptions } from '../model';
import type { Failure } from './failure';

const MAX_REMEMBERED = 50;

type RepeatKey = (scopeVersion: number, failure: Failure, given?: IntegrationOptions) => string;

/** All that tells two failures apart, but for their stacks. */
function keyWithoutStack({ exceptions, details }: Failure, given?: IntegrationOptions): string {
  const { name, message, props } = exceptions[0];
  const words = `${name}\n${message}`;
  if (!details && !props && exceptions.length === 1) return words;
  return (
    words + JSON.stringify([details, !!given?.isEcho, given?.ofPage, props, exceptions.slice(1)])
  );
}

/**
 * Gives exact repeats equal keys. Copying a stack into a key takes as long as reading it, so the
 * last key of each recent stack is used again.
 */
export function createRepeatKeys(): RepeatKey {
  const byStack = new Map<string | undefined, { rest: string; key: string }>();

  return (scopeVersion, failure, given) => {
    const { stack } = failure.exceptions[0];
    const rest = `${scopeVersion}\n${keyWithoutStack(failure, given)}\n`;
    let known = byStack.get(stack);
    if (known?.rest !== rest) {
      if (byStack.size > MAX_REMEMBERED) byStack.clear();
      known = { rest, key: rest + stack };
      byStack.set(stack, known);
    }
    return known.key;
  };
}
