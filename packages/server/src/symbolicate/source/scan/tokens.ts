// A parser takes over a second for a megabyte of script, most of it to build a tree that is not
// needed to find functions. This only splits plain JavaScript into tokens and pairs its brackets.

/** A sign is a bracket or an operator. A template's parts are texts, and `${` and `}` its brackets. */
export type Kind = 'name' | 'sign' | 'text' | 'other';

const SPACE = /(?:\s+|\/\/.*|\/\*[^]*?\*\/|^#!.*)+/y;
const PATTERNS = {
  name: /[\w$#\\\u0080-\uffff][\w$\\\u0080-\uffff]*/y,
  number: /\.?\d(?:[eE][+-]|[\w.])*/y,
  string: /"[^"\\\n]*(?:\\(?:\r\n|[^])[^"\\\n]*)*"|'[^'\\\n]*(?:\\(?:\r\n|[^])[^'\\\n]*)*'/y,
  template: /[^`\\$]*(?:(?:\\[^]|\$(?!\{))[^`\\$]*)*/y,
  regex: /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.)*])+\/\w*/y,
  sign: /=>|\.\.\.|\?\.(?!\d)|\+\+|--|(?:[=!]=|\?\?|&&|\|\||\*\*|<<|>>>?|[-+*/%&|^<>])=?|[^]/y,
};
const OPENERS: Record<string, string[]> = { ')': ['('], ']': ['['], '}': ['{', '${'] };
const BEFORE_A_VALUE =
  /^(?:return|typeof|case|in|of|do|else|void|throw|new|delete|instanceof|yield|await|default)$/;
const BEFORE_A_CONDITION = /^(?:if|while|for|with|await)$/;

export class Tokens {
  readonly kinds: Kind[] = [];
  readonly texts: string[] = [];
  readonly starts: number[] = [];
  /** For a bracket, the index of the other one of its pair. Otherwise its own. */
  readonly partners: number[] = [];

  add(kind: Kind, text: string, start: number): number {
    this.kinds.push(kind);
    this.texts.push(text);
    this.starts.push(start);
    return this.partners.push(this.partners.length) - 1;
  }

  endOf(at: number): number {
    return this.starts[at]! + this.texts[at]!.length;
  }

  /** The token as a word of the language: empty for a text, and for a property such as `a.class`. */
  wordAt(at: number): string {
    const before = this.texts[at - 1];
    return this.kinds[at] === 'name' && before !== '.' && before !== '?.' ? this.texts[at]! : '';
  }

  /** Whether a value can end with this token, so that a `/` after it divides. */
  endsValue(at: number): boolean {
    const text = this.texts[at];
    if (this.kinds[at] === 'name') return !BEFORE_A_VALUE.test(this.wordAt(at));
    if (text === ')') return !BEFORE_A_CONDITION.test(this.wordAt(this.partners[at]! - 1));
    // Nobody divides an object or a function, so `}` counts as the end of a statement.
    return at >= 0 && (this.kinds[at] !== 'sign' || text === ']' || text === '++' || text === '--');
  }
}

function matchAt(pattern: RegExp, code: string, at: number): string | undefined {
  pattern.lastIndex = at;
  return pattern.test(code) ? code.slice(at, pattern.lastIndex) : undefined;
}

function patternAt(code: string, at: number, tokens: Tokens): [RegExp, Kind] {
  const first = code[at]!;
  if (first === '"' || first === "'") return [PATTERNS.string, 'text'];
  const digit = first === '.' ? (code[at + 1] ?? '') : first;
  if (digit >= '0' && digit <= '9') return [PATTERNS.number, 'other'];
  if (first === '/' && !tokens.endsValue(tokens.texts.length - 1)) return [PATTERNS.regex, 'other'];
  return /[\w$#\\\u0080-\uffff]/.test(first) ? [PATTERNS.name, 'name'] : [PATTERNS.sign, 'sign'];
}

/** Undefined for what is not plain JavaScript, as far as that shows in its quotes and brackets. */
export function tokenize(code: string): Tokens | undefined {
  const tokens = new Tokens();
  const open: number[] = [];

  /** From a backtick, or from the `}` of a substitution. Returns where the next token may start. */
  function addTemplatePart(start: number): number {
    const end = start + 1 + matchAt(PATTERNS.template, code, start + 1)!.length;
    const isLast = code[end] === '`';
    tokens.add('text', code.slice(start, isLast ? end + 1 : end), start);
    if (!isLast) open.push(tokens.add('sign', '${', end));
    return end + (isLast ? 1 : 2);
  }

  for (let at = 0; at < code.length;) {
    const first = code[at]!;
    const space =
      first <= ' ' || first === '/' || first === '#' || first > '~'
        ? matchAt(SPACE, code, at)
        : undefined;
    if (space) at += space.length;
    else if (first === '`') at = addTemplatePart(at);
    else if (first === '(' || first === '[' || first === '{')
      open.push(tokens.add('sign', first, at++));
    else if (first === ')' || first === ']' || first === '}') {
      const opener = open.pop() ?? -1;
      if (!OPENERS[first]!.includes(tokens.texts[opener]!)) return undefined;
      const closer = tokens.add('sign', first, at);
      [tokens.partners[opener], tokens.partners[closer]] = [closer, opener];
      at = tokens.texts[opener] === '${' ? addTemplatePart(at) : at + 1;
    } else if (first === ',' || first === ';' || first === ':') tokens.add('sign', first, at++);
    else {
      const [pattern, kind] = patternAt(code, at, tokens);
      const text = matchAt(pattern, code, at);
      if (!text) return undefined;
      tokens.add(kind, text, at);
      at += text.length;
    }
  }
  return open.length === 0 ? tokens : undefined;
}
