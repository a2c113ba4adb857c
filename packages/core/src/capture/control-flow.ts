import { attempt } from '../support';

/** Next.js throws to redirect, to show "not found" and to leave rendering to the client. */
export const isControlFlow = (thrown: unknown): boolean | undefined =>
  attempt(() => /^(NEXT_(REDIRECT|HTTP|NOT)|BAILOUT_)/.test((thrown as { digest: string }).digest));
