import type { Frame } from '@firebreak/core';

export const STRING_LITERAL = /`(?:\\.|[^`\\])*`|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const DECLARATION = /^\s*(?:const|let|var) ([\w$]+)\b/;

function isOpen(code: string): boolean {
  const bare = code.replace(STRING_LITERAL, '');
  return bare.includes('`') || bare.split('(').length > bare.split(')').length;
}

/**
 * The source of the call that a frame points at, with the variables that it uses and that are
 * declared just above. Stored events keep only a few lines of context, so this needs no parser.
 */
export function statementAt(frame: Frame | undefined): string {
  if (!frame?.context) return '';
  const { before, line, after } = frame.context;
  let code = line;
  for (const next of after) if (isOpen(code)) code += `\n${next}`;
  const words = new Set(code.split(/[^\w$]+/));
  const declarations = before.filter((above) => words.has(DECLARATION.exec(above)?.[1] ?? ' '));
  return [...declarations, code].join('\n');
}
