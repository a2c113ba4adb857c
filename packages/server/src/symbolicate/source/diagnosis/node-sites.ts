import type {
  CallExpression,
  JSXMemberExpression,
  MemberExpression,
  NewExpression,
  Node,
  OptionalCallExpression,
  OptionalMemberExpression,
} from '@babel/types';
import type { Operation } from '@firebreak/report';
import type { Ancestry } from '../syntax';
import { patternSites } from './pattern-sites';
import { spanOf, type Site, type Span } from './sites';
import { describedAs, fixedKey, subjectOf, withoutTypes } from './subject';

type Member = MemberExpression | OptionalMemberExpression | JSXMemberExpression;
type Call = CallExpression | OptionalCallExpression | NewExpression;

const LISTS_KEYS = /^Object\.(?:keys|values|entries)$/;
const ORDINALS = ['first', 'second', 'third', 'fourth'];

const isPattern = (node: Node): boolean => node.type.endsWith('Pattern');

const siteFor = (operation: Operation, node: Node, span: Span, code: string): Site => ({
  ...span,
  operations: [operation],
  subject: subjectOf(node, code),
  subjectAt: spanOf(node),
});

function lastArgumentOf(node: Node): Node | undefined {
  if (node.type === 'MemberExpression' && node.computed) return node.property;
  return node.type === 'CallExpression' ? node.arguments.at(-1) : undefined;
}

function memberSites(node: Member, parent: Node | undefined, code: string): Site[] {
  // After `?.` nothing fails.
  if ('optional' in node && node.optional) return [];
  const assignment =
    parent?.type === 'AssignmentExpression' && parent.left === node ? parent : undefined;
  const isUpdated =
    parent?.type === 'UpdateExpression' || (!!assignment && assignment.operator !== '=');
  const span = { start: node.start!, end: assignment ? assignment.right.start! - 1 : node.end! };
  const site = siteFor(assignment && !isUpdated ? 'set' : 'read', node.object, span, code);
  const key = fixedKey(node.property, 'computed' in node && node.computed);
  return [
    {
      ...site,
      keys: key === undefined ? undefined : [key],
      keyAt: node.property.start!,
      innerAt: lastArgumentOf(withoutTypes(node.object))?.start ?? undefined,
      pointsEarly: isUpdated || site.subject.isOptional,
    },
  ];
}

/** Where the callee's last token starts, which is where engines put a call. */
export function callPosition({ callee }: Call): number {
  const bare = withoutTypes(callee);
  return 'property' in bare && 'computed' in bare && !bare.computed
    ? bare.property.start!
    : bare.start!;
}

function callSites(node: Call, code: string): Site[] {
  const isNew = node.type === 'NewExpression';
  const [first] = node.arguments;
  const span = {
    start: isNew ? node.start! : callPosition(node),
    end: (first?.start ?? node.end!) - 1,
  };
  const site = siteFor(isNew ? 'construct' : 'call', node.callee, span, code);
  const listsKeys = first && LISTS_KEYS.test(site.subject.text);
  return listsKeys ? [site, siteFor('list-keys', first, span, code)] : [site];
}

function destructuring(
  pattern: Node,
  value: Node | null | undefined,
  whole: Node,
  code: string,
): Site[] {
  if (!value || !isPattern(pattern)) return [];
  return patternSites(pattern, subjectOf(value, code), spanOf(whole), spanOf(value));
}

/** The sites of one node, without those of its children. */
export function sitesOf({ node, parent }: Ancestry, code: string): Site[] {
  switch (node.type) {
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return memberSites(node, parent?.node, code);
    case 'JSXMemberExpression':
      return parent?.node.type === 'JSXClosingElement' ? [] : memberSites(node, parent?.node, code);
    case 'CallExpression':
    case 'OptionalCallExpression':
    case 'NewExpression':
      return callSites(node, code);
    case 'SpreadElement':
      // Engines point anywhere in the list around it. Spreading into an object never fails.
      return parent && parent.node.type !== 'ObjectExpression'
        ? [siteFor('iterate', node.argument, spanOf(parent.node), code)]
        : [];
    case 'YieldExpression':
      return node.delegate && node.argument
        ? [siteFor('iterate', node.argument, spanOf(node), code)]
        : [];
    case 'ForOfStatement': {
      const head = { start: node.start!, end: node.right.end! };
      const site = siteFor('iterate', node.right, head, code);
      const target =
        node.left.type === 'VariableDeclaration' ? node.left.declarations[0]!.id : node.left;
      const item = describedAs(site.subject.text && `an item of ${site.subject.text}`);
      return [site, ...patternSites(target, item, head, spanOf(target))];
    }
    case 'VariableDeclarator':
      return destructuring(node.id, node.init, node, code);
    case 'AssignmentExpression':
      return destructuring(node.left, node.right, node, code);
    case 'CatchClause':
      return node.param
        ? patternSites(
            node.param,
            describedAs('the caught value'),
            spanOf(node.param),
            spanOf(node.param),
          )
        : [];
    default:
      return [];
  }
}

/** The sites of a function's destructured parameters. `start` is that of its declaration. */
export function parameterSites(
  parameters: Node[],
  name: string | undefined,
  start: number,
): Site[] {
  return parameters.flatMap((parameter, at) => {
    const text = ORDINALS[at] ? `the ${ORDINALS[at]} argument of ${name ?? 'a callback'}` : '';
    return patternSites(
      parameter,
      describedAs(text),
      { start, end: parameter.end! },
      spanOf(parameter),
    );
  });
}
