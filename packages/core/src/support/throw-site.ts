import type { Exception } from '../model';

/** A plugin's patch is part of the app's bundle, so its frame would pass for the app's own. */
export const withoutOurWrappers = (stack: string): string =>
  stack.includes('firebreakWrapper') ? stack.replace(/^.*firebreakWrapper.*\n?/gm, '') : stack;

/** The lines of a stack that end in a position. Parsing them is left to the receiver. */
export function frameLines({ stack = '', message }: Partial<Exception>): string[] {
  return (
    withoutOurWrappers(stack)
      .replace(`: ${message}`, '')
      .match(/^.*:\d+:\d+\)?$/gm) ?? []
  );
}

/** The URL of the first frame in `stack`. */
export function scriptUrl(stack = ''): string {
  return /[\w-]{1,25}:\/\/.*?(?=:\d+:\d+\)?$)/m.exec(stack)?.[0] ?? '';
}

/** Two frames, since the top one is often a helper. Without any, the message's opening stands in. */
export function throwSite({ message }: Exception, frames: string[]): string {
  return frames.slice(0, 2).join() || message.slice(0, 8).replace(/\d.*/, '');
}
