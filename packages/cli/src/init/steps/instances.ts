// Where a variable that holds a router or a query client is declared, and what may follow it there.
import { dirname, resolve } from 'node:path';
import type { Node } from '@babel/types';
import { useImport } from '../code/imports';
import { insertAfter, prependToBody } from '../code/insert';
import { callsOf, declarationOf, isFunction, nameOf, userOf } from '../code/names';
import { ancestorsOf, Unsure, type Source } from '../code/source';
import { returnsOf } from '../code/values';
import { ROOT } from './root';

/** The statement that a node is part of, as its block lists it. */
const statementOf = (source: Source, node: Node): Node =>
  [node, ...ancestorsOf(source, node)].find((each) =>
    /^(?:Program|BlockStatement)$/.test(source.parents.get(each)?.type ?? ''),
  )!;

export const isTopLevel = (source: Source, node: Node): boolean =>
  source.parents.get(statementOf(source, node)) === source.program;

const withoutEnding = (path: string): string =>
  path.replace(/(?:[/\\]index)?(?:\.[cm]?[jt]sx?)?$/, '');

/** The name under which `entry` imports a variable of `source`, if it does. */
export function importOf(entry: Source, source: Source, variable: Node): string | undefined {
  const declaration = declarationOf(source, variable);
  if (source.path === entry.path) {
    return declaration?.type.startsWith('Import') ? nameOf(variable) : undefined;
  }
  if (!declaration || statementOf(source, declaration).type !== 'ExportNamedDeclaration') {
    return undefined;
  }
  return entry.program.body
    .filter((node) => node.type === 'ImportDeclaration')
    .filter(({ importKind, source: { value } }) => {
      const target = withoutEnding(resolve(dirname(entry.path), value));
      return importKind !== 'type' && target === withoutEnding(source.path);
    })
    .flatMap(({ specifiers }) => specifiers)
    .filter((specifier) => specifier.type === 'ImportSpecifier')
    .find(
      ({ imported, importKind }) => importKind !== 'type' && nameOf(imported) === nameOf(variable),
    )?.local.name;
}

const startsApp = (source: Source, owner: Node): boolean =>
  callsOf(source, ROOT).some((root) => ancestorsOf(source, root).includes(owner));

function isComponent(source: Source, owner: Node): boolean {
  if (!isFunction(owner) || owner.async) return false;
  const user = userOf(source, owner);
  const name = nameOf('id' in owner ? owner.id : null) || nameOf('id' in user ? user.id : null);
  return /^[A-Z]/.test(name);
}

/** Runs `call` once the variable has its value. In a component, that takes an effect. */
export function runWith(source: Source, variable: Node, call: string): void {
  const name = nameOf(variable);
  const effect = (): string =>
    `${useImport(source, 'useEffect', 'react')}(() => ${call}, [${name}]);`;
  const declaration = declarationOf(source, variable);

  if (declaration?.type === 'VariableDeclarator' && declaration.init) {
    const statement = statementOf(source, declaration);
    const owner = ancestorsOf(source, declaration).find(isFunction);
    if (!owner || startsApp(source, owner)) return insertAfter(source, statement, `${call};`);
    // A hook has to run in every render.
    const alwaysRuns =
      source.parents.get(statement) === owner.body &&
      returnsOf(source, owner).every(({ start }) => start! > declaration.start!);
    if (alwaysRuns && isComponent(source, owner)) return insertAfter(source, statement, effect());
  } else if (declaration && declaration.type !== 'VariableDeclarator') {
    // An import may be part of a cycle, and so have no value yet at the top of the file.
    const owner = ancestorsOf(source, variable).find(isFunction);
    if (owner && isComponent(source, owner)) return prependToBody(source, owner, effect());
  }
  throw new Unsure(`there is no certain place to use \`${name}\``);
}
