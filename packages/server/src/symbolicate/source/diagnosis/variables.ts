import type { Node } from '@babel/types';
import type { Ancestry } from '../syntax';
import { linkFor } from './chain';
import { ANY_LINK, NAMESPACE, type SourceSites } from './sites';
import { fixedKey, subjectOf } from './subject';

type Variables = Pick<SourceSites, 'aliases' | 'lexicals'>;

/** Scopes are not told apart. Namesakes only add possibilities, and so never make a diagnosis wrong. */
function noteAlias({ aliases }: Variables, target: Node, link: string): void {
  const bare = target.type === 'AssignmentPattern' ? target.left : target;
  if (bare.type === 'Identifier')
    aliases.set(bare.name, (aliases.get(bare.name) ?? new Set<string>()).add(link));
}

function noteLexical({ lexicals }: Variables, id: Node | null | undefined, at: number): void {
  if (id?.type === 'Identifier')
    lexicals.set(id.name, [...(lexicals.get(id.name) ?? []).slice(-10), at]);
}

/** The declaration that a pattern's part belongs to. */
function declarationOf(at: Ancestry | undefined): Node | undefined {
  let outer = at;
  while (
    outer &&
    /Pattern$|^(?:ObjectProperty|RestElement|VariableDeclarator)$/.test(outer.node.type)
  ) {
    outer = outer.parent;
  }
  return outer?.node;
}

/** Notes what a node says of variables: what they stand for, and where they come to life. */
export function noteVariables(at: Ancestry, code: string, found: Variables): void {
  const { node, parent } = at;
  const declare = (target: Node | null): void => {
    const declaration = declarationOf(at);
    const isLexical = declaration?.type === 'VariableDeclaration' && declaration.kind !== 'var';
    if (isLexical)
      noteLexical(
        found,
        target?.type === 'AssignmentPattern' ? target.left : target,
        declaration.end!,
      );
  };
  const lastLink = (value: Node): string => subjectOf(value, code).links.at(-1) ?? ANY_LINK;
  switch (node.type) {
    case 'VariableDeclarator':
      if (node.init) noteAlias(found, node.id, lastLink(node.init));
      return declare(node.id);
    case 'AssignmentExpression':
      return noteAlias(found, node.left, lastLink(node.right));
    case 'ObjectProperty':
      if (parent?.node.type !== 'ObjectPattern') return;
      noteAlias(found, node.value, linkFor(fixedKey(node.key, node.computed)));
      return declare(node.value);
    case 'ArrayPattern':
      for (const item of node.elements) {
        if (item) noteAlias(found, item, '[]');
        declare(item);
      }
      return;
    case 'ClassDeclaration':
      return noteLexical(found, node.id, node.end!);
    case 'TSEnumDeclaration':
      return noteAlias(found, node.id, NAMESPACE);
    case 'ImportNamespaceSpecifier':
      noteAlias(found, node.local, ANY_LINK);
      return noteAlias(found, node.local, NAMESPACE);
    case 'ImportSpecifier':
    case 'ImportDefaultSpecifier':
      noteAlias(found, node.local, ANY_LINK);
      return noteLexical(found, node.local, -1);
  }
}
