import type { Program } from '@babel/types';

/** How a file is written. What is added to it follows suit. */
export interface Style {
  quote: string;
  semicolons: boolean;
  indent: string;
  newline: string;
}

export const DEFAULT_STYLE: Style = { quote: "'", semicolons: true, indent: '  ', newline: '\n' };

const ENDS_IN_SEMICOLON = /^(?:Import|Variable)Declaration$|^ExpressionStatement$/;

/** What the file doesn't show is taken from `otherwise`. */
export function detectStyle(text: string, program: Program, otherwise: Style): Style {
  const statement = program.body.find(({ type }) => ENDS_IN_SEMICOLON.test(type));
  const indents = Array.from(text.matchAll(/^(\t| {2,})(?=[^\s*])/gm), ([indent]) => indent);
  return {
    quote: /(?:from |import |require\()(['"])/.exec(text)?.[1] ?? otherwise.quote,
    semicolons: statement
      ? /\S *;$/.test(text.slice(statement.start!, statement.end!))
      : otherwise.semicolons,
    indent: indents.sort((one, other) => one.length - other.length)[0] ?? otherwise.indent,
    newline: /\r?\n/.exec(text)?.[0] ?? otherwise.newline,
  };
}

/** Takes code in the default style. Lines after the first are set in by `margin`. */
export function restyle(code: string, style: Style, margin = ''): string {
  return code
    .replaceAll("'", style.quote)
    .replace(/;$/gm, style.semicolons ? ';' : '')
    .replace(/^(?: {2})+/gm, (spaces) => style.indent.repeat(spaces.length / 2))
    .replace(/\n(?=[^\n])/g, `\n${margin}`)
    .replaceAll('\n', style.newline);
}
