import type { Function as FunctionNode, Node, VariableDeclarator } from '@babel/types';
import { childrenOf, stringValue } from '@firebreak/bundler';
import { ancestorsOf, type Source } from './source';

/** An export of a module. The name is '*' for the module as a whole. */
export interface Export {
  name: string;
  from: string;
}

export const nameOf = (node?: Node | null): string =>
  node?.type === 'Identifier' || node?.type === 'JSXIdentifier'
    ? node.name
    : node
      ? stringValue(node)
      : '';

export const isFunction = (node?: Node): node is FunctionNode =>
  /^(?:Function(?:Declaration|Expression)|ArrowFunctionExpression|\w+Method)$/.test(
    node?.type ?? '',
  );

const CAST = /^(?:TS(?:As|Satisfies|NonNull)Expression|TSTypeAssertion|TypeCastExpression)$/;

export const withoutCasts = (node: Node): Node =>
  CAST.test(node.type) && 'expression' in node ? withoutCasts(node.expression as Node) : node;

/** The nearest node around this one that does more than change its type. */
export const userOf = (source: Source, node: Node): Node =>
  ancestorsOf(source, node).find(({ type }) => !CAST.test(type))!;

const mentions = (node: Node, name: string): boolean =>
  node.type === 'Identifier'
    ? node.name === name
    : childrenOf(node).some((child) => mentions(child, name));

function declarationIn(statement: Node, name: string): Node | undefined {
  switch (statement.type) {
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return statement.declaration ? declarationIn(statement.declaration, name) : undefined;
    case 'VariableDeclaration':
      return statement.declarations.find(({ id }) => mentions(id, name));
    case 'ImportDeclaration':
      return statement.specifiers.find(({ local }) => local.name === name);
    case 'FunctionDeclaration':
    case 'ClassDeclaration':
      return statement.id?.name === name ? statement : undefined;
    default:
      return undefined;
  }
}

/** What gives an identifier its value: a declarator, an import's specifier, a function or a parameter. */
export function declarationOf(source: Source, identifier: Node): Node | undefined {
  if (identifier.type !== 'Identifier' && identifier.type !== 'JSXIdentifier') return undefined;
  const { name } = identifier;
  for (const scope of ancestorsOf(source, identifier)) {
    const parameter = isFunction(scope) && scope.params.find((each) => mentions(each, name));
    if (parameter) return parameter;
    if (scope.type !== 'Program' && scope.type !== 'BlockStatement') continue;
    for (const statement of scope.body) {
      const found = declarationIn(statement, name);
      if (found) return found;
    }
  }
  return undefined;
}

/** The module that `require('…')` or `await import('…')` gives. */
export function loadedModule(node?: Node | null): string | undefined {
  const call = node?.type === 'AwaitExpression' ? node.argument : node;
  if (call?.type !== 'CallExpression' || !call.arguments[0]) return undefined;
  const isLoader = call.callee.type === 'Import' || nameOf(call.callee) === 'require';
  return isLoader ? stringValue(call.arguments[0]) : undefined;
}

function exportInDeclarator({ id, init }: VariableDeclarator, local: string): Export | undefined {
  const from = loadedModule(init);
  if (!from) return undefined;
  if (id.type !== 'ObjectPattern') return { name: '*', from };
  const property = id.properties.find((each) => 'value' in each && nameOf(each.value) === local);
  return property && 'key' in property ? { name: nameOf(property.key), from } : undefined;
}

/** Which export an expression such as `createRoot` or `ReactDOM.createRoot` stands for. */
export function exportBehind(source: Source, node: Node): Export | undefined {
  if (node.type === 'MemberExpression' || node.type === 'JSXMemberExpression') {
    const owner = exportBehind(source, node.object);
    const isModule = owner?.name === '*' || owner?.name === 'default';
    return isModule ? { name: nameOf(node.property), from: owner.from } : undefined;
  }
  const declaration = declarationOf(source, node);
  if (declaration?.type === 'VariableDeclarator') {
    return exportInDeclarator(declaration, nameOf(node));
  }
  const statement = declaration && source.parents.get(declaration);
  if (!declaration || statement?.type !== 'ImportDeclaration') return undefined;
  const from = statement.source.value;
  if (declaration.type === 'ImportSpecifier') return { name: nameOf(declaration.imported), from };
  return { name: declaration.type === 'ImportDefaultSpecifier' ? 'default' : '*', from };
}

/** Names of exports, and the modules that they may come from. */
export interface Wanted {
  names: RegExp;
  from: RegExp;
}

export function standsFor(source: Source, node: Node, wanted: Wanted): boolean {
  const found = exportBehind(source, node);
  return found !== undefined && wanted.names.test(found.name) && wanted.from.test(found.from);
}

/** With or without `new`. */
export const callsOf = (source: Source, wanted: Wanted) =>
  source.nodes
    .filter((node) => node.type === 'CallExpression' || node.type === 'NewExpression')
    .filter(({ callee }) => standsFor(source, callee, wanted));

export const tagsOf = (source: Source, wanted: Wanted) =>
  source.nodes
    .filter((node) => node.type === 'JSXOpeningElement')
    .filter(({ name }) => standsFor(source, name, wanted));

/** `wanted`, or else `spare` if the file already has something of that name. */
export function freeName(source: Source, wanted: string, spare: string): string {
  const isTaken = (name: string): boolean =>
    source.nodes.some((node) => {
      if (node.type !== 'Identifier' || node.name !== name) return false;
      const parent = source.parents.get(node)!;
      return !('property' in parent && parent.property === node);
    });
  if (!isTaken(wanted)) return wanted;
  let name = spare;
  for (let number = 2; isTaken(name); number++) name = `${spare}${number}`;
  return name;
}
