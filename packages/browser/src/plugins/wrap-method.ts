type Method = (...args: never[]) => unknown;

/**
 * Has `around` take the calls of a method; `call` runs the original. Returns the undoing. If
 * something else has wrapped ours by then, ours stays, and only passes calls on.
 */
export function wrapMethod<Name extends string, Owner extends Partial<Record<Name, Method>>>(
  owner: Owner,
  name: Name,
  around: (call: () => unknown, args: Parameters<NonNullable<Owner[Name]>>) => unknown,
): () => void {
  const methods: Partial<Record<Name, Method>> = owner;
  const original = methods[name]!;
  let isActive = true;
  const wrapper = (...args: Parameters<NonNullable<Owner[Name]>>): unknown => {
    const call = (): unknown => original.apply(owner, args);
    return isActive ? around(call, args) : call();
  };
  methods[name] = wrapper;
  return () => {
    isActive = false;
    if (methods[name] === wrapper) methods[name] = original;
  };
}
