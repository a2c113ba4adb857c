import type { Exception, Frame } from '@firebreak/core';
import { wordingIn } from './source-texts';
import { statementAt } from './statement';

export const ENGINE_ERROR = /^(?:Type|Reference|Range|Syntax|URI)Error$/;
/** Functions that throw for others, whatever the subject. */
const ASSERTION =
  /^(?:\w*[iI]nvariant|assert(?:Defined|Exists|Never|Non?t?Null|Ok|That|True|Unreachable)?|ensure|check|must|expect|fail|panic|raise|unreachable|unwrap|throwError|throwIf\w*)$/;
const MESSAGE_VARIABLE = /^(?:message|msg|reason|why)$/;
/** `new Error(message)` or `captureMessage(text)`. */
const PASSES_VARIABLE =
  /(?:Error|Exception|captureMessage|console\.\w+)\(\s*(?:\.\.\.)?[\w$]+\s*[,)|?]/;

export const isMappedAppFrame = (frame: Frame): boolean => frame.inApp && !frame.unmapped;

/** Lines move with every release, so a place is a file and a function. */
export const placeOf = (frame: Frame | undefined): string =>
  frame ? `${frame.file} ${frame.function}` : '';

const ownName = (frame: Frame): string => /[\w$]*$/.exec(frame.function?.slice(-100) ?? '')![0];

/** JavaScriptCore gives an implicit constructor no file. */
const isErrorConstructor = ({ function: name = '', file, context }: Frame): boolean =>
  !file ||
  /^new \w*(?:Error|Exception)$/.test(name) ||
  /\bsuper\(|\bclass \w+ extends\b/.test(context?.line ?? '');

/** V8 starts an error's stack where it was made. The others start in its classes' constructors. */
export function framesFromThrow({ name, frames = [] }: Exception): Frame[] {
  const start = ENGINE_ERROR.test(name)
    ? 0
    : frames.findIndex((frame) => !isErrorConstructor(frame));
  return frames.slice(Math.max(start, 0));
}

/** The parts of the message that `frame` has from a plain variable, and so maybe from its caller. */
function passedOnBy(frame: Frame, message: string): string[] {
  const statement = statementAt(frame);
  const holes = wordingIn(statement, message)?.holes;
  if (!holes) return PASSES_VARIABLE.test(statement) ? [message] : [];
  return holes
    .filter(({ expression }) => MESSAGE_VARIABLE.test(expression))
    .map(({ value }) => value);
}

/** The app's frames, without the helpers at the top that throw on their caller's behalf. */
export function withoutHelpers(appFrames: Frame[], message: string): Frame[] {
  const [top, caller] = appFrames;
  const isWordedByCaller =
    top && passedOnBy(top, message).some((text) => wordingIn(statementAt(caller), text));
  let start = isWordedByCaller ? 1 : 0;
  while (appFrames[start + 1] && ASSERTION.test(ownName(appFrames[start]!))) start++;
  return appFrames.slice(start);
}

/**
 * A server's build is often unminified and has no maps, and one engine names its functions.
 * Neither holds in browsers. Its folder and hash change with each release.
 */
export function unmappedServerPlace(frames: Frame[]): string {
  const onDisk = frames.filter(
    ({ inApp, file = '' }) => inApp && /^(?:file:|\/|[a-z]:\\)/i.test(file),
  );
  const frame = withoutHelpers(onDisk, '')[0];
  if (!frame || !/^(?:GET|PUT|run|get|add|[\w$]{4,})$/.test(ownName(frame))) return '';
  const [file = '', folder] = frame.file!.split(/[/\\]/).reverse();
  const module = file.replace(/(?:[-.][\w-]{8,20})?\.\w+$/, '');
  return `${/^(?:route|page)$/.test(module) ? folder : module} ${ownName(frame)}`;
}
