import type { Frame } from '@firebreak/core';

/** Longer than a minifier makes them, or a short word such as `App`. */
const READABLE_NAME = /^(?:[A-Z][a-z]{2}|.{4,})$/;

/** React's own name for a component serves unless it is minified, or the build knows namesakes. */
const isNamed = ({ function: name = '', unmapped }: Frame): boolean =>
  unmapped ? READABLE_NAME.test(name) && !unmapped.includes('ambiguous') : name !== '';

/** The app's components whose names are known, innermost first. Those of libraries where it has none. */
export function componentPath(frames: Frame[] = []): Frame[] {
  const named = frames.filter(isNamed);
  const own = named.filter(
    ({ inApp, unmapped, file }) => inApp || (unmapped && !file?.includes('node_modules')),
  );
  return own.length > 0 ? own : named;
}

export const componentLabel = (frame: Frame): string => frame.function ?? '<anonymous>';
