import { attempt } from '@firebreak/core';

type Method = (...args: never[]) => unknown;

/**
 * Has `hook` see each call of a method, which then goes on as before. Returns the undoing. If
 * something else has wrapped ours by then, ours stays, so a hook must bear being called later.
 */
export function beforeCall<Name extends string>(
  owner: Partial<Record<Name, Method>>,
  name: Name,
  hook: (args: unknown[]) => void,
): () => void {
  const original = owner[name]!;
  const wrapper: Method = (...args) => {
    attempt(() => hook(args));
    return original.apply(owner, args);
  };
  owner[name] = wrapper;
  return () => {
    if (owner[name] === wrapper) owner[name] = original;
  };
}
