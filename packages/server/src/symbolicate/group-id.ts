import { createHash } from 'node:crypto';
import { categorize, type ErrorReport, type Exception, type Frame } from '@firebreak/core';
import { asList, asText } from './untrusted';

const MAX_MESSAGE_LENGTH = 500;
const DEFAULT_GROUPING = /^\{\{ ?default ?\}\}$/;
const ENGINE_ERROR = /^(?:Type|Reference|Range|Syntax|URI)Error$/;
const STACK_OVERFLOW = /^(?:Maximum call stack size exceeded|too much recursion)/;

/** V8's, SpiderMonkey's and JavaScriptCore's wordings of one fault. The group is what they share. */
const WORDINGS: Record<string, RegExp> = {
  'missing object':
    /^Cannot (?:read|set) properties of \w+ \(\w+ '(.*)'\)|^can't access property "(.*?)", |^\w+ is not an object \(evaluating '.*?\.([\w$]+)(?: ?=.*)?'\)/,
  'not a function': /^\S*?(?:\.([\w$]+))? is not a function/,
  'not defined': /^(\S+) is not defined$|^Can't find variable: (\S+)$/,
};

/** Without its parameters, and without the name of a script or stylesheet, which holds a hash. */
const urlTemplate = (url: string): string =>
  url.replace(/[?#].*/, '').replace(/\/[^/]*\.(?:[cm]?js|css)$/, '/0');

/** A message without what varies between occurrences, releases and engines. */
function messageTemplate(message: string): string {
  for (const [fault, wording] of Object.entries(WORDINGS)) {
    const match = wording.exec(message);
    if (match) return `${fault} ${match.slice(1).join('')}`;
  }
  return message
    .replace(/\bhttps?:\/\/[^\s"'<>)]+/g, urlTemplate)
    .replace(/\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b/gi, '0')
    .replace(/[\w@.+-]+/g, (word) => (/\d|.@|^[a-f]{8,}$/.test(word) ? '#' : word))
    .replace(/#(?:(?:, ?|[\u00a0\u202f])#)+/g, '#');
}

const isMappedAppFrame = (frame: Frame): boolean => frame.inApp && !frame.unmapped;

/** Lines move with every release, so a place is a file and a function. */
const placeOf = (frame: Frame | undefined): string =>
  frame ? `${frame.file} ${frame.function}` : '';

/** Only the innermost app frame counts: engines differ in how many of its callers they keep. */
function signature(exception: Exception, fallbackPlace: string): string[] {
  const name = asText(exception.name);
  const message = asText(exception.message).slice(0, MAX_MESSAGE_LENGTH);
  const { frames = [], reactError } = exception;

  // Some engines give these no stack at all.
  const category = categorize(`${name}: ${message}`);
  if (category === 'chunk-load' || category === 'network') return [category];
  if (STACK_OVERFLOW.test(message)) {
    const cycle = frames.slice(1, 10).filter(isMappedAppFrame).map(placeOf);
    return ['stack overflow', cycle.sort()[0] ?? fallbackPlace];
  }

  const frame = frames.find(isMappedAppFrame);
  const place = placeOf(frame) || fallbackPlace;
  if (reactError) return ['react', String(reactError.code), place];

  // Each engine words its own errors differently, so the failing line stands in for the message.
  const line = frame?.context?.line ?? '';
  const isEngineMade =
    ENGINE_ERROR.test(name) &&
    frame === frames.find(({ file }) => file && file !== 'self-hosted') &&
    !line.includes(name);
  return [name, place, line && isEngineMade ? line.replace(/\s+/g, '') : messageTemplate(message)];
}

function defaultParts({ exceptions, componentFrames }: ErrorReport): string[] {
  // In production Next.js gives every server error the same message, and tells them apart by this.
  const digest = exceptions[0]?.props?.digest;
  if (typeof digest === 'string' && digest) return ['digest', digest];

  const component = placeOf(componentFrames?.find(isMappedAppFrame));
  return exceptions
    .filter((exception) => !exception.aggregated)
    .flatMap((exception) => signature(exception, component));
}

/** The same for every occurrence of one bug. Takes an event whose frames are already mapped. */
export function computeGroupId(event: ErrorReport): string {
  const fingerprint = asList(event.fingerprint).map(asText);
  const parts = fingerprint.length
    ? fingerprint.map((part) => (DEFAULT_GROUPING.test(part) ? defaultParts(event) : [part]))
    : [defaultParts(event)];
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
}
