import type { Exception, Frame } from '@firebreak/core';
import { ENGINE_ERROR } from './place';

const DOM_EXCEPTION =
  /^(?:QuotaExceeded|Security|NotAllowed|NotFound|NotSupported|NotReadable|InvalidState|InvalidCharacter|InvalidAccess|HierarchyRequest|IndexSize|DataClone|Data|Constraint|TransactionInactive|Version|Operation|Encoding)Error$/;
/** `a.b.c`: where `a.b` may be missing. */
const DEEP_CHAIN = /(?<![\w$.])(?:this\.)?(?!this\b)[\w$]+(?:\.[\w$]+){2,}/g;

/** A DOMException has a numeric `code`, which an app's own NotFoundError seldom has. */
const isDomException = ({ name, props }: Exception): boolean =>
  DOM_EXCEPTION.test(name) && typeof props?.code === 'number' && props.code < 30;

/** One line may read from several objects. Its first needs no mention, which keeps its group's id. */
function laterChainAt({ context, column = 0 }: Frame): string[] {
  const [first, ...later] = context!.line.matchAll(DEEP_CHAIN);
  const chain = later.find(
    ({ index, 0: text }) => column > index && column <= index + text.length + 1,
  );
  const ownerOf = (text: string): string => text.replace(/\.[\w$]+$/, '');
  return chain && ownerOf(chain[0]) !== ownerOf(first![0]) ? [ownerOf(chain[0])] : [];
}

/** Each engine words its own errors differently, so the failing line stands in for the message. */
export function failingLine(exception: Exception, frame: Frame | undefined): string[] | undefined {
  const { name, frames = [] } = exception;
  const line = frame?.context?.line;
  // Evaluated code may fail in any number of ways on one line.
  if (!line || line.includes(name) || /\b(?:eval|Function|DOMException)\(/.test(line))
    return undefined;
  const isInnermost = frame === frames.find(({ file }) => file && file !== 'self-hosted');
  if (!isDomException(exception) && !(isInnermost && ENGINE_ERROR.test(name))) return undefined;
  return [line.replace(/\s+/g, ''), ...(name === 'TypeError' ? laterChainAt(frame) : [])];
}
