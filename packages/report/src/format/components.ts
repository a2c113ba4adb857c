import type { Frame } from '@firebreak/core';

/** The app's own components, innermost first. Those of libraries only where it has none. */
export function componentPath(frames: Frame[] = []): Frame[] {
  const own = frames.filter(
    ({ inApp, unmapped, file }) => inApp || (unmapped && !file?.includes('node_modules')),
  );
  return own.length > 0 ? own : frames;
}

/** With `?` after a name that may still be minified. */
export const componentLabel = (frame: Frame): string =>
  `${frame.function ?? '<anonymous>'}${frame.unmapped ? '?' : ''}`;
