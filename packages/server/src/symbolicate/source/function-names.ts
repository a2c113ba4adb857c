import type { Node } from '@babel/types';
import type { Ancestry } from './syntax';

interface Surroundings {
  path: string;
  /** No named function or class encloses this node. */
  isTopLevel: boolean;
}

/** Calls that return the function they are given, or a stand-in for it. */
export const WRAPPERS =
  /^(?:memo|forwardRef|observer|useCallback|useEffectEvent|debounce|throttle)$/;
const TRANSPARENT =
  /^(?:TS(?:As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion|TypeCastExpression|JSXExpressionContainer)$/;
const CLASS_MEMBER = /^Class(?:Private|Accessor)?(?:Method|Property)$/;

function textOf(node: Node | null | undefined): string | undefined {
  switch (node?.type) {
    case 'Identifier':
    case 'JSXIdentifier':
      return node.name;
    case 'PrivateName':
      return `#${node.id.name}`;
    case 'StringLiteral':
    case 'NumericLiteral':
      return String(node.value);
    case 'MemberExpression':
      return keyOf({ key: node.property, computed: node.computed });
    default:
      return undefined;
  }
}

function keyOf({ key, computed }: { key: Node; computed?: boolean | null }): string | undefined {
  const text = textOf(key);
  return text && computed && key.type !== 'StringLiteral' ? `[${text}]` : text;
}

/** An anonymous default export goes by its file, or by its folder for an index file. */
export function moduleName(path: string): string {
  const [file = '', folder] = path.split('/').reverse();
  const name = file.replace(/(?<=.)\.[^.]*$/, '');
  return name === 'index' && folder ? folder : name;
}

/** The name of whatever a function or class expression is assigned to. */
function assignedName({ parent }: Ancestry, where: Surroundings): string | undefined {
  if (!parent) return undefined;
  const { node } = parent;
  switch (node.type) {
    case 'VariableDeclarator':
      return textOf(node.id);
    case 'AssignmentExpression':
    case 'AssignmentPattern':
      return textOf(node.left);
    case 'ObjectProperty':
      return keyOf(node);
    case 'JSXAttribute':
      return textOf(node.name);
    case 'ExportDefaultDeclaration':
      return moduleName(where.path);
    case 'CallExpression':
      return where.isTopLevel || WRAPPERS.test(textOf(node.callee) ?? '')
        ? assignedName(parent, where)
        : undefined;
    default:
      return TRANSPARENT.test(node.type) ? assignedName(parent, where) : undefined;
  }
}

function ownName(at: Ancestry, where: Surroundings): string | undefined {
  const { node } = at;
  switch (node.type) {
    case 'FunctionDeclaration':
    case 'FunctionExpression':
    case 'ClassDeclaration':
    case 'ClassExpression':
      return node.id?.name ?? assignedName(at, where);
    case 'ArrowFunctionExpression':
      return assignedName(at, where);
    case 'ObjectMethod':
      return keyOf(node);
    default:
      return undefined;
  }
}

/**
 * What to call a node, if it is a function, class or class member that has a name: `load`,
 * `new Cart`, `Cart.add`, `Row` for `const Row = memo(…)`, `onClick` for that attribute's value.
 * Any other callback, such as an effect, goes by the nearest named function around it.
 */
export function nameOf(
  at: Ancestry,
  where: Surroundings,
): { name: string; component: string } | undefined {
  const { node } = at;
  const classAt = at.parent?.parent;
  if (classAt && 'key' in node && CLASS_MEMBER.test(node.type)) {
    const component = ownName(classAt, where) ?? 'class';
    const key = keyOf(node) ?? '[computed]';
    return { name: key === 'constructor' ? `new ${component}` : `${component}.${key}`, component };
  }
  const name = ownName(at, where);
  return name ? { name, component: name } : undefined;
}
