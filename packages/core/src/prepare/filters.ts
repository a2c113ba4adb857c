import type { Exception, Options } from '../model';
import { matchesAny, scriptUrl } from '../support';

function isNoise(message: string, frames: string[]): boolean {
  return (
    message.startsWith('ResizeObserver loop') ||
    (frames.length > 0 && frames.every((frame) => frame.includes('-extension://')))
  );
}

/** Why this error is not wanted, if it is not. */
export function filterReason(
  { name, message }: Exception,
  frames: string[],
  { ignoreNoise, ignoreErrors, denyUrls }: Options,
): 'noise' | 'ignored' | undefined {
  if (ignoreNoise !== false && isNoise(message, frames)) return 'noise';
  if (
    matchesAny(ignoreErrors, message) ||
    matchesAny(ignoreErrors, `${name}: ${message}`) ||
    (denyUrls && matchesAny(denyUrls, scriptUrl(frames.join('\n'))))
  ) {
    return 'ignored';
  }
}
