/**
 * Puts `around` in the way of a method's calls, and returns its undoing. As a proxy, the method
 * keeps its name, length and properties, and still prints as native code.
 */
export function wrap<Self, Args extends unknown[], Result>(
  owner: object | undefined,
  name: string,
  around: (call: () => Result, self: Self, args: Args) => Result,
): () => void {
  type Method = (...args: unknown[]) => Result;
  const methods = (owner ?? {}) as Record<string, Method | undefined>;
  const original = methods[name];
  const wrapped =
    original &&
    new Proxy(original, {
      apply: (_, self: Self, args: Args) => around(() => original.apply(self, args), self, args),
    });
  // A hardened page freezes its globals, where an assignment would throw.
  if (wrapped) Reflect.set(methods, name, wrapped);
  return () => {
    // If another patch wraps ours by now, it stays, and ours only passes calls on.
    if (wrapped && methods[name] === wrapped) Reflect.set(methods, name, original);
  };
}
