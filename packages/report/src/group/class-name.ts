import type { Exception, Frame } from '@firebreak/core';
import { isMinifiedName } from '../title/words';
import { ENGINE_ERROR, framesFromThrow } from './place';

const CONSTRUCTION = /\bnew\s+(?:[\w$]+\.)*([A-Z][\w$]{3,})/g;
/** What bundlers add to a class's name to keep it apart from another. */
const DISAMBIGUATION = /^_|\$?\d{1,3}$/g;

/** Engines point at the `new`, or at the parenthesis after the class. */
function classMadeAt(frame: Frame | undefined): string | undefined {
  const made = [...(frame?.context?.line.matchAll(CONSTRUCTION) ?? [])];
  return (made.findLast(({ index }) => index < frame!.column!) ?? made[0])?.[1];
}

/** `this.name = this.constructor.name` gives the minifier's name. The line that made it has the true one. */
export function withSourceName(exception: Exception): Exception {
  const { name } = exception;
  if (!isMinifiedName(name) && name.search(DISAMBIGUATION) < 0) return exception;
  const made = classMadeAt(framesFromThrow(exception)[0]);
  if (!made || made === 'Error' || ENGINE_ERROR.test(made)) return exception;
  const isRenamed = isMinifiedName(name) || name.replace(DISAMBIGUATION, '') === made;
  return isRenamed ? { ...exception, name: made } : exception;
}
