import type { Frame } from '@firebreak/core';
import { memoize } from './memoize';

export const STRING_LITERAL = /`(?:\\.|[^`\\])*`|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/g;
const DECLARATION = /^\s*(?:const|let|var) ([\w$]+)\b/;

const isOpen = memoize((code) => {
  const bare = code.replace(STRING_LITERAL, '');
  return bare.includes('`') || bare.split('(').length > bare.split(')').length;
});

/**
 * The source of the call that a frame points at, with the variables that it uses and that are
 * declared just above. Stored events keep only a few lines of context, so this needs no parser.
 */
export function statementAt(frame: Frame | undefined): string {
  if (!frame?.context) return '';
  const { before, line, after } = frame.context;
  let code = line;
  for (let at = 0; at < after.length && isOpen(code); at++) code += `\n${after[at]}`;
  const declarations = before.filter((above) => {
    const name = DECLARATION.exec(above)?.[1];
    return name && code.includes(name) && code.split(/[^\w$]+/).includes(name);
  });
  return [...declarations, code].join('\n');
}
