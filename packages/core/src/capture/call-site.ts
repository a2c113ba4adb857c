import { frameLines } from '../support';

type WithStackTrace = { captureStackTrace?: (holder: object, above: unknown) => void };

/** The frames below the first of `doors` that is on the stack, or else all of them. */
export function callSite(...doors: unknown[]): string {
  const holder: { stack?: string } = {};
  for (const door of doors) {
    (Error as WithStackTrace).captureStackTrace?.(holder, door);
    if (frameLines(holder).length) return holder.stack!;
  }
  return new Error().stack ?? '';
}
