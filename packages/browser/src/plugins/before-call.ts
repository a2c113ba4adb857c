import { wrap } from './wrap';

/**
 * Has `hook` see each call of a method, which then goes on as before. Returns the undoing. If
 * something else has wrapped ours by then, ours stays, so a hook must bear being called later.
 */
export function beforeCall<Name extends string>(
  owner: Partial<Record<Name, unknown>>,
  name: Name,
  hook: (args: unknown[]) => void,
): () => void {
  const restore = wrap(owner, name, { before: (_, args) => hook(args) });
  return () => restore?.();
}
