import { categorize, type Exception, type Frame } from '@firebreak/core';
import { firstIssueOf } from '../title/validation';
import { isMinifiedName, wordsOf } from '../title/words';
import { failingLine } from './engine-errors';
import { codesIn, messageTemplate, withoutArguments } from './message-parts';
import { isNetworkFailure, withoutIds } from './message-template';
import {
  framesFromThrow,
  isMappedAppFrame,
  placeOf,
  unmappedServerPlace,
  withoutHelpers,
} from './place';
import { textsIn, wordingIn } from './source-texts';
import { statementAt, STRING_LITERAL } from './statement';

const MAX_MESSAGE_LENGTH = 500;
const STACK_OVERFLOW = /^(?:Maximum call stack size exceeded|too much recursion)/;
const CHUNK_LOAD =
  /^ChunkLoadError|Loading (?:CSS )?chunk \S+ failed|preload CSS|dynamically imported module|module script failed|JavaScript MIME/i;
/** The commonest status adds nothing, which keeps the ids that its groups have always had. */
const USUAL_STATUS = '500';

/** Tells two calls in one function apart. Their texts count by the message already. */
const lineOf = (frame: Frame): string =>
  frame.context?.line.replace(STRING_LITERAL, '').replace(/\s+/g, '') ?? '';

/** Some engines give these no stack at all, so their kind is all that they have in common. */
function kindOf(name: string, message: string, frame: Frame | undefined): string | undefined {
  const summary = `${name}: ${message}`;
  if (CHUNK_LOAD.test(summary)) return 'chunk-load';
  const kind = isNetworkFailure(message)
    ? 'network'
    : categorize(summary) === 'cancelled' && 'cancelled';
  // An app may well throw "Failed to fetch" itself.
  return kind && !wordingIn(statementAt(frame), message) ? kind : undefined;
}

/** Which issues a value has varies, so the line that checks it decides. A shared one has callers. */
function validationParts(issue: string, [frame, caller]: Frame[]): string[] {
  if (!frame?.context) return [withoutIds(issue)];
  const { before, line } = frame.context;
  const schema = /([\w$]+)\.(?:parse|validate)|\bparse\w*\(([\w$]+),/.exec(line)?.slice(1).join('');
  const parameters = /(?:function\b[^(]*|= (?:async )?(?:<.*>)?)\(([^)]*)\)/g;
  const declared = [...[...before, line].join('\n').matchAll(parameters)].at(-1)?.[1] ?? '';
  const isShared = schema && declared.split(/[^\w$]+/).includes(schema);
  if (!isShared) return [lineOf(frame)];
  return caller ? [placeOf(caller), lineOf(caller)] : [withoutIds(issue)];
}

/** A `status` or `code` that the throwing line was handed, and that may differ the next time. */
function codesOn({ name, message, props }: Exception, statement: string): string[] {
  const { status = props?.statusCode, code } = props ?? {};
  const isOpaque = name === 'Object' || !statement;
  const found = [
    typeof status === 'number' &&
      (isOpaque || /status|\bres(?:ponse)?\b/i.test(statement)) &&
      `${status}`,
    typeof code === 'string' &&
      !message.includes(code) &&
      (name === 'Object' || /\bcode\b/.test(statement)) &&
      code,
  ];
  return found.filter((value): value is string => !!value && !statement.includes(value));
}

/** "Step 1 failed" beside "Step 2 failed": here the numbers are the source's own. */
function hasLookalike({ context }: Frame, message: string): boolean {
  if (!context || !/\d/.test(message)) return false;
  const neighbours = [...context.before, context.line, ...context.after].flatMap((line) =>
    textsIn(line),
  );
  return neighbours.some(
    ({ fixed: [text = ''] }) => text !== message && withoutIds(text) === withoutIds(message),
  );
}

function messageParts(exception: Exception, message: string, frames: Frame[]): string[] {
  const [frame] = frames;
  const statement = statementAt(frame);
  const wording =
    wordingIn(statement, message) ??
    wordingIn(statementAt(withoutHelpers(frames, message)[0]), message);
  const isWordedByClass = !wording && /\bnew (?!Error\b)\w+(?:Error|Exception)\(/.test(statement);
  const text = isWordedByClass ? withoutArguments(message, statement) : message;
  const codes = new Set([...codesIn(message, wording), ...codesOn(exception, statement)]);
  codes.delete(USUAL_STATUS);
  if (wording?.holes.length === 0 && hasLookalike(frame!, message)) codes.add(message);
  return [messageTemplate(text, wording), ...codes];
}

/**
 * What tells one exception's bug from others. Only the innermost app frame counts, since engines
 * differ in how many of its callers they keep. `linked` is its first cause or member.
 */
export function signature(
  exception: Exception,
  fallbackPlace: string,
  linked?: Exception,
): string[] {
  const { frames = [], reactError } = exception;
  const name = isMinifiedName(exception.name) ? 'Error' : exception.name;
  const message = wordsOf(exception, linked).slice(0, MAX_MESSAGE_LENGTH);
  const appFrames = framesFromThrow(exception).filter(isMappedAppFrame);

  const kind = kindOf(name, message, appFrames[0]);
  if (kind) return [kind];
  if (STACK_OVERFLOW.test(message)) {
    const cycle = frames.slice(1, 10).filter(isMappedAppFrame).map(placeOf);
    return ['stack overflow', cycle.sort()[0] ?? fallbackPlace];
  }

  const place = placeOf(appFrames[0]) || fallbackPlace || unmappedServerPlace(frames);
  if (reactError) return ['react', String(reactError.code), place];
  if (firstIssueOf(exception)) return [name, place, ...validationParts(message, appFrames)];
  const line = failingLine(exception, appFrames[0]);
  if (line) return [name, place, ...line];

  const parts = messageParts(exception, message, appFrames);
  const [caller] = withoutHelpers(appFrames, message);
  return caller && caller !== appFrames[0]
    ? [name, placeOf(caller), ...parts, lineOf(caller)]
    : [name, place, ...parts];
}
