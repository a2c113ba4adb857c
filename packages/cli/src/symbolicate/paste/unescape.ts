import { unescape as unescapeUrl } from 'node:querystring';
import { hasPosition, TITLE, type Line } from './line';

/** Stands between stacks that came from different strings. */
export const STACK_BREAK = '\0';

const MAX_LAYERS = 4;
const ESCAPES: Record<string, string> = { n: '\n', r: '', t: '\t' };
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', nbsp: ' ' };
/** Next to a frame, where it cannot be the `\n` of a path such as `C:\new`. */
const ESCAPED_BREAK = /:\d+\)?(?:\\+r)?\\+n|\\n(?:\s|\\+t)+at |\\n[\w$.<>/*]{0,200}@|\\n['"`] \+$/;
/** Slack's `<url>` and `<url|label>`, Jira's `[url]` and `[label|url]`, and Markdown's. */
const LINK =
  /<(\w+:\/\/[^\s<>|]+)(?:\|([^<>]*))?>|\[([^\s[\]]+)\]\((\w+:\/\/[^\s()]+)\)|\[(?:([^[\]|]*)\|)?(\w+:\/\/[^\s[\]]+)\]/g;

function unescapeString(text: string): string {
  return text.replace(/\\(?:u([\da-f]{4})|([nrt"'/\\]))/gi, (_, code?: string, letter?: string) =>
    code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[letter!] ?? letter!),
  );
}

const isOfStack = (text: string): boolean => hasPosition(text) || TITLE.test(text);

/** The contents of a line's quoted strings, if its stack is in those and nowhere else. */
function quotedStacks(text: string): string[] | undefined {
  if (!text.includes('"')) return undefined;
  // Escapes are hidden at the same length, so that an escaped quote ends no string.
  const pieces = text.replace(/\\./g, '__').split('"');
  let at = 0;
  const parts = pieces.map(({ length }) => text.slice(at, (at += length + 1) - 1));
  const inside = parts.filter((part, index) => index % 2 === 1 && isOfStack(part));
  const isOutside = parts.some((part, index) => index % 2 === 0 && isOfStack(part));
  return inside.length > 0 && !isOutside ? inside : undefined;
}

function expand(text: string, layers = MAX_LAYERS): string[] {
  const quoted = layers > 0 ? quotedStacks(text) : undefined;
  if (!quoted && !(layers > 0 && ESCAPED_BREAK.test(text))) return [text];
  return (quoted ?? [text]).flatMap((string) => {
    const lines = unescapeString(string)
      .replace(/\n$/, '')
      .split('\n')
      .flatMap((line) => expand(line, layers - 1));
    return quoted && lines.length > 1 ? [...lines, STACK_BREAK] : lines;
  });
}

/** A stack that was copied out of a URL has its line breaks encoded too. */
const withoutPercents = (text: string): string =>
  /%0A/i.test(text) ? unescapeUrl(text.replaceAll('+', ' ')) : text;

function withoutMarkup(text: string): string {
  return withoutPercents(text)
    .replace(/^\s*(\*\*|`)(.*)\1$/, '$2')
    .replace(/&(?:(lt|gt|amp|quot|nbsp)|#(\d{1,5}));/g, (_, name?: string, code?: string) =>
      name ? ENTITIES[name]! : String.fromCharCode(Number(code)),
    )
    .replace(/<br ?\/?>|#012|<\/?(?:pre|code|div|p|span)(?: [^<>]{0,200})?>/g, (tag) =>
      /^<(?:\/?span|\/?code)/.test(tag) ? '' : '\n',
    )
    .replace(LINK, (_, ...groups: unknown[]) => {
      const texts = groups.slice(0, 6).filter((group) => typeof group === 'string');
      const urls = texts.filter((it) => it.includes('://'));
      return [...urls, ...texts].find(hasPosition) ?? urls[0]!;
    })
    .replace(/(\b\w{2,9}:\/\/\S{1,2000}?:\d+:\d+)\)? ?\1/g, '$1');
}

/** Gives a stack its own lines back, where it was quoted in a log, a chat or an issue. */
export function unescapeLines(lines: Line[]): Line[] {
  return lines.flatMap((line) =>
    expand(line.text)
      .flatMap((text) => withoutMarkup(text).split('\n'))
      .map((text) => ({ ...line, text })),
  );
}
