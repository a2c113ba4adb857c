import type { Node } from '@babel/types';
import { linkFor, type Chain } from './chain';

/** An expression whose value may turn out wrong. */
export interface Subject extends Chain {
  /** As a diagnosis spells it. Empty if it cannot be named with certainty. */
  text: string;
  /** It has a `?.`, which a compiler may break into several expressions. */
  isOptional: boolean;
}

const MAX_ARGUMENTS_LENGTH = 24;
const MAX_TEXT_LENGTH = 120;
/** Each link of a chain is a subject, so the work grows with the square of this. */
const MAX_LINKS = 30;
const TYPE_WRAPPER =
  /^(?:TS(?:As|Satisfies|NonNull|Instantiation)Expression|TSTypeAssertion|TypeCastExpression)$/;

export function withoutTypes(node: Node): Node {
  let bare = node;
  while (TYPE_WRAPPER.test(bare.type)) bare = (bare as { expression: Node }).expression;
  return bare;
}

/** A property's name, where the source fixes it and no minifier changes it. */
export function fixedKey(key: Node, isComputed: boolean | undefined): string | undefined {
  if (key.type === 'StringLiteral' || key.type === 'NumericLiteral') return String(key.value);
  const isName = key.type === 'Identifier' || key.type === 'JSXIdentifier';
  return isName && !isComputed ? key.name : undefined;
}

/** The source between two nodes' ends on one line, or `…` if that is long or holds a function. */
function spell(
  code: string,
  first: Node | undefined,
  last: Node | undefined,
  maxLength: number,
): string {
  if (!first || !last) return '';
  const isShort = last.end! - first.start! <= maxLength;
  const text = isShort ? code.slice(first.start!, last.end!) : '';
  return isShort && !/\n|\/[/*]|=>/.test(text) ? text : '…';
}

function rootOf(node: Node, code: string): Subject {
  const isName = node.type === 'Identifier' || node.type === 'JSXIdentifier';
  const root = isName ? node.name : node.type === 'ThisExpression' ? 'this' : '';
  const bare = root || spell(code, node, node, MAX_TEXT_LENGTH / 2);
  const needsParentheses =
    !root && !/^(?:Super|MetaProperty|NewExpression|ArrayExpression)$/.test(node.type);
  return { root, links: [], isOptional: false, text: needsParentheses ? `(${bare})` : bare };
}

interface Link {
  inner: Node;
  link: string;
  text: string;
  isOptional: boolean;
}

function lastLinkOf(node: Node, code: string): Link | undefined {
  const isOptional = 'optional' in node && node.optional === true;
  const dot = isOptional ? '?.' : '';
  switch (node.type) {
    case 'MemberExpression':
    case 'OptionalMemberExpression':
    case 'JSXMemberExpression': {
      const isComputed = 'computed' in node && node.computed;
      const key = spell(code, node.property, node.property, MAX_TEXT_LENGTH / 2);
      const text = isComputed ? `${dot}[${key}]` : `${dot || '.'}${key}`;
      return {
        inner: node.object,
        link: linkFor(fixedKey(node.property, isComputed)),
        text,
        isOptional,
      };
    }
    case 'CallExpression':
    case 'OptionalCallExpression': {
      const given = spell(code, node.arguments[0], node.arguments.at(-1), MAX_ARGUMENTS_LENGTH);
      return { inner: node.callee, link: '()', text: `${dot}(${given})`, isOptional };
    }
    default:
      return undefined;
  }
}

/** An expression without its types, comments and line breaks. */
export function subjectOf(expression: Node, code: string): Subject {
  const links: Link[] = [];
  let node = withoutTypes(expression);
  for (
    let link = lastLinkOf(node, code);
    link && links.length < MAX_LINKS;
    link = lastLinkOf(node, code)
  ) {
    links.unshift(link);
    node = withoutTypes(link.inner);
  }
  const { root, text: start } = rootOf(node, code);
  const text = start + links.map((link) => link.text).join('');
  return {
    root,
    links: links.map(({ link }) => link),
    isOptional: links.some(({ isOptional }) => isOptional),
    text:
      text === '(…)'
        ? ''
        : text.length > MAX_TEXT_LENGTH
          ? `…${text.slice(-MAX_TEXT_LENGTH)}`
          : text,
  };
}

/** A value that the source has no expression for, such as a function's argument. */
export const describedAs = (text: string): Subject => ({
  root: '',
  links: [],
  isOptional: false,
  text,
});
