import { parse, type ParserPlugin } from '@babel/parser';
import type { ImportDeclaration, Node } from '@babel/types';
import { childrenOf, stringValue } from '../syntax';

/** A name that a file takes from a module, or reads from an object that may be one. */
export interface Use {
  name: string;
  /** Absent for a property, as in `plugins.reactRouter` or `({ reactRouter }) => …`. */
  from?: string;
}

export interface Scan {
  uses: Use[];
  /** Every module that the file loads. */
  modules: Set<string>;
  /** Those that it loads as an object, whose properties are then in `uses`. */
  wholeModules: Set<string>;
}

function syntaxOf(path: string): ParserPlugin[] {
  if (/\.[cm]?ts$/.test(path)) return ['typescript', 'decorators-legacy'];
  return [path.endsWith('.tsx') ? 'typescript' : 'flow', 'jsx', 'decorators-legacy'];
}

/** Faults that the parser can read past are listed in the result's `errors`. */
export const parseSource = (code: string, path: string): ReturnType<typeof parse> =>
  parse(code, {
    sourceType: 'unambiguous',
    plugins: syntaxOf(path),
    errorRecovery: true,
    attachComment: false,
  });

const nameOf = (node: Node): string =>
  node.type === 'Identifier' || node.type === 'JSXIdentifier' ? node.name : stringValue(node);

const isLoader = (callee: Node): boolean =>
  callee.type === 'Import' || nameOf(callee) === 'require';

/** Types and comments are no use of anything, and neither is an import that is never mentioned again. */
export function scanSource(code: string, path: string): Scan {
  const { program } = parseSource(code, path);
  const scan: Scan = { uses: [], modules: new Set(), wholeModules: new Set() };
  const imported = new Map<string, Use>();
  const mentioned = new Set<string>();

  function loadWhole(from: string): void {
    scan.modules.add(from);
    scan.wholeModules.add(from);
  }

  function noteImport({ source: { value: from }, specifiers }: ImportDeclaration): void {
    scan.modules.add(from);
    for (const specifier of specifiers) {
      if (specifier.type !== 'ImportSpecifier') loadWhole(from);
      else imported.set(specifier.local.name, { name: nameOf(specifier.imported), from });
    }
  }

  /** Returns whether the node's children are still to be looked at. */
  function visit(node: Node): boolean {
    if (node.type === 'ImportDeclaration') {
      if (node.importKind !== 'type') noteImport(node);
      return false;
    }
    if (node.type === 'ExportAllDeclaration') scan.modules.add(node.source.value);
    if (node.type === 'ExportNamedDeclaration' && node.source) {
      const from = node.source.value;
      scan.modules.add(from);
      // Under its own name it will be met again where it is used.
      for (const specifier of node.specifiers) {
        const name = specifier.type === 'ExportSpecifier' && nameOf(specifier.local);
        if (name && name !== nameOf(specifier.exported)) scan.uses.push({ name, from });
      }
      return false;
    }
    if (node.type === 'CallExpression' && isLoader(node.callee) && node.arguments[0]) {
      loadWhole(stringValue(node.arguments[0]));
    }
    if ('property' in node) scan.uses.push({ name: nameOf(node.property) });
    if (node.type === 'ObjectProperty' || node.type === 'ObjectMethod') {
      scan.uses.push({ name: nameOf(node.key) });
    }
    if (node.type === 'Identifier' || node.type === 'JSXIdentifier') mentioned.add(node.name);
    return !/^(?:TSTypeReference|TSTypeQuery|TypeAnnotation)$/.test(node.type);
  }

  const pending: Node[] = [program];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (visit(node)) for (const child of childrenOf(node)) pending.push(child);
  }
  for (const [local, use] of imported) if (mentioned.has(local)) scan.uses.push(use);
  return scan;
}
