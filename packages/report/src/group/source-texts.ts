import { memoize } from './memoize';
import { STRING_LITERAL } from './statement';

/** A text as the source builds it. One more fixed part than there are expressions between them. */
export interface SourceText {
  fixed: string[];
  expressions: string[];
}

/** What one expression of a source text came to. */
export interface Hole {
  expression: string;
  value: string;
}

export interface Wording extends Pick<SourceText, 'fixed'> {
  holes: Hole[];
}

const OPERAND_BEFORE = /([\w$.?]{1,80}(?:\([^()]{0,80}\))?)\s*\+\s*$/;
const OPERAND_AFTER = /^\s*\+\s*((?:[\w$.?[\]]|\([^()]*\))+)/;
const JOINED = /^\s*\+(?:([^;]*)\+)?\s*$/;
/** In a template literal, or in a console's format string. */
const HOLE = /\$\{((?:[^{}]|\{[^{}]*\})*)\}|%[sdifoO]/;

const unescape = (text: string): string =>
  text.replace(/\\(.)|%c/g, (_, escaped = '') => (escaped === 'n' ? '\n' : (escaped as string)));

const asHole = (expression: string | undefined): string => (expression ? `\${${expression}}` : '');

/** Every literal and concatenation in `code`, written as the inside of a template literal. */
function templatesIn(code: string): string[] {
  const literals = [...code.matchAll(STRING_LITERAL)];
  const gaps = code.split(STRING_LITERAL);
  const templates: string[] = [];
  literals.forEach(([literal], at) => {
    const joined = at > 0 && JOINED.exec(gaps[at]!);
    const opening = joined
      ? templates.pop()! + asHole(joined[1])
      : asHole(OPERAND_BEFORE.exec(gaps[at]!)?.[1]);
    const goesOn = at + 1 < literals.length && JOINED.test(gaps[at + 1]!);
    const ending = goesOn ? '' : asHole(OPERAND_AFTER.exec(gaps[at + 1]!)?.[1]);
    templates.push(opening + literal.slice(1, -1) + ending);
  });
  return templates;
}

export const textsIn = memoize((code): SourceText[] =>
  templatesIn(code).map((template) => {
    const parts: (string | undefined)[] = template.split(HOLE);
    return {
      fixed: parts.filter((_, at) => at % 2 === 0).map((part = '') => unescape(part)),
      expressions: parts.filter((_, at) => at % 2 === 1).map((part = '') => part.trim()),
    };
  }),
);

function match({ fixed, expressions }: SourceText, message: string): Wording | undefined {
  if (!/\p{L}{2}/u.test(fixed.join()) || !message.startsWith(fixed[0]!)) return undefined;
  const holes: Hole[] = [];
  let from = fixed[0]!.length;
  for (const [at, expression] of expressions.entries()) {
    const next = fixed[at + 1]!;
    const isLast = at === expressions.length - 1;
    const to = isLast ? message.lastIndexOf(next) : message.indexOf(next, from);
    if (to < from) return undefined;
    holes.push({ expression, value: message.slice(from, to) });
    from = to + next.length;
  }
  return from === message.length ? { fixed, holes } : undefined;
}

/** How `code` words `message`, if it does. */
export function wordingIn(code: string, message: string): Wording | undefined {
  for (const text of textsIn(code)) {
    const wording = match(text, message);
    if (wording) return wording;
  }
}
