import type { Node } from '@babel/types';
import { appendItem, insertAfter } from './insert';
import { freeName, loadedModule, nameOf } from './names';
import { textOf, type Source } from './source';
import { restyle } from './style';
import { assignmentsTo } from './values';

const isImport = (node: Node): boolean =>
  node.type === 'ImportDeclaration' ||
  (node.type === 'VariableDeclaration' &&
    node.declarations.every(({ init }) => init?.type === 'CallExpression' && loadedModule(init)));

function isCommonJs(source: Source): boolean {
  if (source.program.sourceType === 'module') return false;
  const exported = assignmentsTo(source, /^module\.exports$/);
  return source.path.endsWith('.cjs') || exported.length > 0 || source.program.body.some(isImport);
}

/** The last of the imports that open the file. */
function lastImport({ program: { body } }: Source): Node | undefined {
  const firstOther = body.findIndex((node) => !isImport(node));
  return (firstOther === -1 ? body : body.slice(0, firstOther)).at(-1);
}

const namedImportsOf = ({ program }: Source, from: string) =>
  program.body
    .filter((node) => node.type === 'ImportDeclaration')
    .filter((node) => node.source.value === from && node.importKind !== 'type')
    .flatMap(({ specifiers }) => specifiers)
    .filter((specifier) => specifier.type === 'ImportSpecifier');

/** Has the file import `name`, and gives what it is called there. */
export function useImport(source: Source, name: string, from: string): string {
  const existing = namedImportsOf(source, from).find(({ imported }) => nameOf(imported) === name);
  if (existing && existing.importKind !== 'type') return existing.local.name;
  const spare = /^[A-Z]/.test(name) ? `Firebreak${name}` : `${name}Firebreak`;
  const local = freeName(source, name, spare);
  const names = source.newImports.get(from) ?? new Map<string, string>();
  source.newImports.set(from, names.set(name, local));
  return local;
}

/** Below the file's imports and directives, or else above its first statement and that one's comment. */
function insertAtTop(source: Source, code: string): void {
  const [lastImported, directive] = [lastImport(source), source.program.directives.at(-1)];
  if (lastImported) return insertAfter(source, lastImported, code);
  if (directive) return insertAfter(source, directive, `\n${code}`);
  // These only count as the first lines of a file.
  const head = /^\uFEFF?(?:(?:#!|\/\/ *@|\/\/\/ *<|\/\* *eslint.*\*\/).*\r?\n)*/.exec(source.text)!;
  const lines = `${code.trimStart()}\n${source.text.trim() && '\n'}`;
  source.edits.appendLeft(head[0].length, restyle(lines, source.style));
}

/** Writes the imports that the edits have asked for, and below them `code`. */
export function writeImports(source: Source, code = ''): void {
  const lines: string[] = [];
  const as = isCommonJs(source) ? ': ' : ' as ';
  for (const [from, names] of source.newImports) {
    const list = Array.from(names, ([name, local]) => (name === local ? name : name + as + local))
      .sort((one, other) => one.localeCompare(other))
      .join(', ');
    const last = namedImportsOf(source, from).at(-1);
    if (last) {
      const statement = source.parents.get(last)!;
      const end = statement.start! + textOf(source, statement).lastIndexOf('}') + 1;
      appendItem(source, { type: 'ArrayExpression', elements: [last as never], end }, list);
    } else if (isCommonJs(source)) lines.push(`const { ${list} } = require('${from}');`);
    else lines.push(`import { ${list} } from '${from}';`);
  }
  source.newImports.clear();
  if (code) lines.push('', code);
  if (lines.length > 0) insertAtTop(source, lines.join('\n'));
}
