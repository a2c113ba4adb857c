import { attempt } from '@firebreak/core';

type Method = (...args: unknown[]) => unknown;

export interface Hooks<Self, Args, Result> {
  /** Looks at a call before it is made. A throw is swallowed. */
  before?: (self: Self, args: Args) => void;
  /** Gives what the caller gets. It must not throw. */
  after?: (result: Result, self: Self, args: Args) => Result;
}

/**
 * Has `hooks` see a method's calls. Returns the undoing, or nothing if the method is missing or
 * read-only. As a proxy, it keeps its name, length and properties, and still prints as native code.
 */
export function wrap<Self, Args extends unknown[], Result>(
  owner: object | undefined,
  name: string,
  { before, after }: Hooks<Self, Args, Result>,
): (() => void) | undefined {
  const methods = (owner ?? {}) as Record<string, Method | undefined>;
  const original = methods[name];
  if (typeof original !== 'function') return undefined;

  const traps: ProxyHandler<Method> & { firebreakWrapper: ProxyHandler<Method>['apply'] } = {
    // Our only frame under the call. A method's name outlasts minifying, so core can leave it out.
    firebreakWrapper(_, self: Self, args: Args) {
      attempt(() => before?.(self, args));
      const result = original.apply(self, args) as Result;
      return after ? after(result, self, args) : result;
    },
  };
  traps.apply = traps.firebreakWrapper;
  const wrapped = new Proxy(original, traps);

  // A hardened page freezes its globals, or guards them with a setter that throws.
  attempt(() => (methods[name] = wrapped));
  if (methods[name] === original) return undefined;
  return () => {
    // If another patch wraps ours by now, it stays, and ours only passes calls on.
    if (methods[name] === wrapped) attempt(() => (methods[name] = original));
  };
}
