import type { Function as FunctionNode, Node, ObjectExpression } from '@babel/types';
import { stringValue } from '@firebreak/bundler';
import { declarationOf, isFunction, nameOf, withoutCasts } from './names';
import { ancestorsOf, textOf, Unsure, type Source } from './source';

/** What is assigned to `target`, such as `module.exports`, anywhere in the file. */
export const assignmentsTo = (source: Source, target: RegExp): Node[] =>
  source.nodes.flatMap((node) =>
    node.type === 'AssignmentExpression' && target.test(textOf(source, node.left))
      ? node.right
      : [],
  );

/** Follows casts and variables to an expression. A variable that is given two values is not followed. */
export function valueOf(source: Source, given: Node, followed = new Set<Node>()): Node {
  const node = withoutCasts(given);
  const declaration = declarationOf(source, node);
  if (declaration?.type === 'FunctionDeclaration') return declaration;
  if (declaration?.type !== 'VariableDeclarator' || followed.has(declaration)) return node;
  const isReassigned = source.nodes.some(
    (each) =>
      each.type === 'AssignmentExpression' && declarationOf(source, each.left) === declaration,
  );
  if (declaration.id.type !== 'Identifier' || !declaration.init || isReassigned) return node;
  return valueOf(source, declaration.init, followed.add(declaration));
}

export function defaultExportOf(source: Source): Node {
  const [exported, ...others] = [
    ...source.program.body.flatMap((node) =>
      node.type === 'ExportDefaultDeclaration' ? node.declaration : [],
    ),
    ...assignmentsTo(source, /^module\.exports$/),
  ];
  if (!exported || others.length > 0) throw new Unsure('it has no single default export');
  return exported;
}

export function exportedNames({ program }: Source): string[] {
  return program.body.flatMap((node) => {
    if (node.type !== 'ExportNamedDeclaration') return [];
    const { declaration, specifiers } = node;
    if (!declaration) return specifiers.map(({ exported }) => nameOf(exported));
    if (declaration.type !== 'VariableDeclaration') {
      return 'id' in declaration ? nameOf(declaration.id) : [];
    }
    return declaration.declarations.flatMap(({ id }) =>
      id.type === 'ObjectPattern'
        ? id.properties.map((each) => nameOf('value' in each ? each.value : each.argument))
        : nameOf(id),
    );
  });
}

export const returnsOf = (source: Source, owner: FunctionNode) =>
  source.nodes
    .filter((node) => node.type === 'ReturnStatement')
    .filter((node) => ancestorsOf(source, node).find(isFunction) === owner);

/** The expressions that a function may give. */
export function resultsOf(source: Source, owner: FunctionNode): Node[] {
  if (owner.body.type !== 'BlockStatement') return [owner.body];
  return returnsOf(source, owner).flatMap(({ argument }) => argument ?? []);
}

/** The value of a property. Gives up if a spread may hold it instead. */
export function propertyOf(object: ObjectExpression, name: string): Node | undefined {
  for (const property of object.properties.toReversed()) {
    if (property.type === 'SpreadElement') throw new Unsure(`a spread may set \`${name}\``);
    if (nameOf(property.key) !== name) continue;
    return property.type === 'ObjectProperty' ? property.value : property;
  }
  return undefined;
}

/** The first property of this name in a configuration file, at any depth. */
export function settingOf(source: Source | undefined, name: string): Node | undefined {
  const found = source?.nodes
    .filter((node) => node.type === 'ObjectProperty')
    .find(({ key }) => nameOf(key) === name);
  return source && found && valueOf(source, found.value);
}

/** Undefined unless the setting is a plain string. */
export function textSetting(source: Source | undefined, name: string): string | undefined {
  const value = settingOf(source, name);
  return (value && stringValue(value)) || undefined;
}

export function flagSetting(source: Source | undefined, name: string): boolean | undefined {
  const value = settingOf(source, name);
  return value?.type === 'BooleanLiteral' ? value.value : undefined;
}
