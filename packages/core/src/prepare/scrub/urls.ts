import type { Pattern } from '../../model';
import { matchesAny } from '../../support';
import { MASK } from './mask';

// Each of these takes time linear in the text: repeats are bounded or cannot fail at their end.
const CREDENTIALS = /:\/\/[^\s/?#]*@/g;
/** The value ends before a frame's `:line:column`. */
const PARAMETER = /[?&#]([^\s?&#=/]*)=[^\s&#"]*?(?=(:\d+:\d+)?(\),?)?(\s|$)|[&#"])/g;
/** By these, the dev servers of Vite and Turbopack tell the versions of a module apart. */
const HOT_UPDATE = /^.(t=\d{13}$|id=%255B)/;

/** With a query that is only a value, which has no `=` to be stripped by. */
const PATH = /\/[^\s"'?:]+(\?[\w-]+(?![\w.=%[-]))?/g;
/** A frame's URL must go on finding its map. */
const SCRIPT = /\.([cm]?[jt]sx?|css|wasm|vue)(\?|\W*$)/;
/** Most stacks have no other path, and a call for each of their frames is most of scrubbing's cost. */
const USUAL_FRAME_URL = /:\/\/[\w.-]+(:\d+)?\/[\w./-]+\.js(?=:\d)/g;
const SEGMENT = /([/#?])([\w.~%+-]*[\w-])/g;
const FILE_OR_HOST = /\.[a-z]{2,5}\d?$/i;
/** What stands before the code in a link that lets its holder in. */
const LINK_WORD =
  /invit|verif|confirm|activat|magic|recover|forgot|unsubscribe|webhook|token|password|\b(reset|sign.?in|log.?in|(auth|share|join)\b)/i;
/** Six characters or more that make no word. */
const CODE = /^(?=.{6})(.*?\d.*\d|.+\d[a-zA-Z]|.*[A-Z].?[A-Z]|.*[^\W_aeiouy]{5})/;
/** Longer than any usual id, and no slug, UUID or commit. */
const LONG_CODE = /^(?![\da-f]{40}$)(?=.{32})(?=.*\d).*[^\W_]{16}/;

function maskPath(path: string): string {
  if (SCRIPT.test(path)) return path;
  let isInLink = false;
  return path.replace(SEGMENT, (whole, separator: string, segment: string) => {
    if (FILE_OR_HOST.test(segment)) return whole;
    if ((isInLink ? CODE : LONG_CODE).test(segment.slice(0, 99))) return separator + MASK;
    // A plural, as in /auth/users/…, is followed by an ordinary id.
    isInLink = LINK_WORD.test(segment) || (isInLink && !/^[a-z]+s$/.test(segment));
    return whole;
  });
}

/** Masks the codes in the paths of URLs, absolute or relative. */
export const maskPaths = (text: string): string =>
  text.replace(USUAL_FRAME_URL, '').includes('/') ? text.replace(PATH, maskPath) : text;

/** Takes out the credentials of URLs, and the values of their parameters. */
export function stripUrls(text: string, keepParams: Pattern[] = []): string {
  // React's production errors say what went wrong only in these parameters.
  const kept = text.includes('Minified React')
    ? [...keepParams, 'invariant', 'args[]']
    : keepParams;
  // A name counts only in full: 'page' must not keep `page_token`.
  const isKept = (name: string): boolean =>
    kept.some((pattern) =>
      typeof pattern === 'string' ? pattern === name : matchesAny([pattern], name),
    );
  return text
    .replace(CREDENTIALS, '://')
    .replace(PARAMETER, (parameter, name: string) =>
      isKept(name) || HOT_UPDATE.test(parameter) ? parameter : `${parameter[0]}${name}=`,
    );
}
