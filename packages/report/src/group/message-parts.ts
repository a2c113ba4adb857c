import { pathTemplate } from '../title/path-template';
import { engineFault, isNetworkFailure, withoutIds } from './message-template';
import { textsIn, type Hole, type Wording } from './source-texts';

/** Stands for a value that varies. `withoutIds` reads it as any other number. */
const ANY = '0';
/** An expression that gives the reason for a failure, as opposed to what it happened to. */
const REASON =
  /(?:^|[.(\s])(?:e|err|error|cause|reason|msg|why|details?|text|statusText|\w*[mM]essage)\)?$/;
const ERROR_CODE = /(?:\be|\berr\w*|event|res\w*|body|data)\??\.code$|errorCode$|errno$/i;
const CONSTANT = /^(?:GET|HEAD|POST|PUT|PATCH|DELETE|E(?:RR_)?[A-Z_]{4,})$/;
const ADDRESS = /^(?:https?:\/)?\//;
const STATUS_IN_TEXT =
  /\b(?:status(?: ?code)?|HTTP(?:\/[\d.]+)?|code|error|responded with|returned)\W{1,3}([45]\d\d)\b|\bfailed(?: with)?\W{1,3}([45]\d\d)\W?$|^([45]\d\d)\b/i;
const CODE_IN_TEXT = /\b(?:error code|errno)\W{1,3}([\w-]*\d+)/i;
const QUOTED = /(?<=^|\W)(["'])([^"'\n]+)\1(?!\w)/g;

/** `/products/red-shoes` is one of many pages. A file's path has no such parts. */
const withoutSlugs = (text: string): string =>
  text.replace(/\/[\w./-]+/g, (path) => {
    if (/\.\w+$/.test(path)) return path;
    const isSlug = (segment: string, before: string | undefined): boolean =>
      /^[a-z-]+$/.test(segment) && pathTemplate(`/${before}/${segment}`).endsWith('/:id');
    const segments = path.split('/');
    return segments
      .map((segment, at) => (isSlug(segment, segments[at - 1]) ? ANY : segment))
      .join('/');
  });

/** `before` is the fixed text that leads up to the hole. */
function generalize({ expression, value }: Hole, before: string): string {
  if (isNetworkFailure(value)) return 'network';
  if (ADDRESS.test(value)) return withoutSlugs(value);
  const isQuoted = /["'`“«]$/.test(before);
  const isSentence =
    !isQuoted && /\b[a-z]+ [a-z]+\b|^[A-Z][a-z]+ [a-z]+\b/.test(value) && /[:(-] ?$/.test(before);
  if (isSentence || REASON.test(expression)) return engineFault(value) ?? value;
  const isOnlyIds = /^[^\p{L}]*#[^\p{L}]*$/u.test(withoutIds(value));
  return isOnlyIds || ERROR_CODE.test(expression) || CONSTANT.test(value) ? value : ANY;
}

/** A message without what varies between occurrences, releases and engines. */
export function messageTemplate(message: string, wording: Wording | undefined): string {
  const fault = engineFault(message);
  if (fault && !wording?.holes.length) return fault;
  if (!wording) return withoutIds(withoutSlugs(message));
  const { fixed, holes } = wording;
  const values = holes.map((hole, at) => generalize(hole, fixed[at]!));
  return withoutIds(fixed.map((part, at) => part + (values[at] ?? '')).join(''));
}

/** For a class that words its own message: what it quotes, it was given, unless the call says so. */
export function withoutArguments(message: string, statement: string): string {
  const literals = textsIn(statement).flatMap(({ fixed }) => fixed);
  return message.replace(QUOTED, (whole, quote: string, value: string) =>
    literals.includes(value) ? whole : quote + ANY + quote,
  );
}

/** The numbers in a message that say which failure it is: a status, or an error's code. */
export function codesIn(message: string, wording: Wording | undefined): string[] {
  if (wording?.holes.length === 0) return [];
  const isCode = ({ expression, value }: Hole): boolean =>
    ERROR_CODE.test(expression)
      ? /\d/.test(value)
      : /status/i.test(expression) && /^\d{3}$/.test(value);
  const inText = [STATUS_IN_TEXT, CODE_IN_TEXT].map((form) =>
    form.exec(message)?.slice(1).join(''),
  );
  const inHoles = wording?.holes.filter(isCode).map(({ value }) => value) ?? [];
  return [...inText, ...inHoles].filter((code) => code !== undefined);
}
