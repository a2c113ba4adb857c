import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import type { CallExpression, Node } from '@babel/types';
import { toPosix } from '@firebreak/bundler';
import type { Project } from '../../project';
import { useImport } from '../code/imports';
import { appendItem, wrap, wrapInElement } from '../code/insert';
import { callsOf, exportBehind, nameOf, standsFor, tagsOf } from '../code/names';
import { textOf, Unsure, type Source } from '../code/source';
import { valueOf } from '../code/values';
import type { Plan } from '../plan';

export const ROOT = { names: /^(?:create|hydrate)Root$/, from: /^react-dom(?:\/client)?$/ };
const LEGACY_ROOT = { names: /^(?:render|hydrate)$/, from: /^(?:react-dom|preact(?:\/compat)?)$/ };
const STRICT_MODE = { names: /^StrictMode$/, from: /^react$/ };
const OUR_BOUNDARY = { names: /^ErrorBoundary$/, from: /^firebreak\/react$/ };
const HANDLER = /^on(?:Caught|Uncaught|Recoverable)Error$/;

export const BOUNDARY_LINES = [
  "import { ErrorBoundary, GlobalErrorFallback } from 'firebreak/react';",
  '<ErrorBoundary name="app" FallbackComponent={GlobalErrorFallback}><App /></ErrorBoundary>',
];

export const HANDLER_LINES = [
  "import { rootErrorHandlers } from 'firebreak/react';",
  'createRoot(element, rootErrorHandlers()); // Handlers of your own go in its options.',
];

/** The files that render a root, with the likeliest to be the app's entry alone if there is one. */
export function findEntries({ root, files }: Project, plan: Plan): string[] {
  const rendering = files.filter((path) => {
    const source = plan.open(path, /react-dom|['"]preact/);
    return source && callsOf(source, ROOT).length + callsOf(source, LEGACY_ROOT).length > 0;
  });
  const pages = readdirSync(root)
    .filter((name) => name.endsWith('.html'))
    .map((name) => readFileSync(join(root, name), 'utf8'));
  const nameIn = (path: string): string => toPosix(relative(root, path));
  const inPages = rendering.filter((path) => pages.some((page) => page.includes(nameIn(path))));
  const usual = rendering.filter((path) =>
    /^(?:(?:src|app|client)\/)*(?:main|index|bootstrap)\.\w+$/.test(nameIn(path)),
  );
  if (inPages.length > 0) return inPages;
  if (usual.length === 1) return usual;
  return rendering.length === 1 ? rendering : [];
}

const isHydration = (source: Source, root: CallExpression): boolean =>
  exportBehind(source, root.callee)?.name === 'hydrateRoot';

const rootsOf = (source: Source): CallExpression[] =>
  callsOf(source, ROOT).filter((call) => call.type === 'CallExpression');

function addHandlersTo(source: Source, root: CallExpression): void {
  const call = `${useImport(source, 'rootErrorHandlers', 'firebreak/react')}(`;
  const position = isHydration(source, root) ? 2 : 1;
  const options = root.arguments[position];
  if (root.arguments.length === position) return appendItem(source, root, `${call})`);
  if (options?.type === 'ObjectExpression') {
    const names = options.properties.map((each) => ('key' in each ? nameOf(each.key) : ''));
    if (names.every((name) => HANDLER.test(name))) return wrap(source, options, call, ')');
    if (names.every((name) => name && !HANDLER.test(name))) {
      return appendItem(source, options, `...${call})`);
    }
  }
  throw new Unsure('its root has options that would have to be merged');
}

export function addRootHandlers(plan: Plan, entry: string): void {
  plan.edit(entry, HANDLER_LINES, (source) => {
    if (source.nodes.some((node) => nameOf(node) === 'rootErrorHandlers')) return;
    for (const root of rootsOf(source)) addHandlersTo(source, root);
  });
}

/** What each root is given to render. */
function treesOf(source: Source): Node[] {
  const roots = rootsOf(source);
  const renders = source.nodes
    .filter((node) => node.type === 'CallExpression')
    .filter(
      ({ callee }) =>
        callee.type === 'MemberExpression' &&
        nameOf(callee.property) === 'render' &&
        roots.some((root) => root === valueOf(source, callee.object)),
    );
  const hydrations = roots.filter((root) => isHydration(source, root));
  if (roots.some((root) => nameOf(root.arguments[0]) === 'document')) {
    throw new Unsure('it renders the whole document, so the boundary belongs inside <body>');
  }
  return [
    ...[...renders, ...callsOf(source, LEGACY_ROOT)].flatMap((call) => call.arguments[0] ?? []),
    ...hydrations.flatMap((call) => call.arguments[1] ?? []),
  ];
}

/** The boundary goes inside StrictMode, which apps keep outermost. */
function contentOf(source: Source, tree: Node): Node[] {
  const isStrict =
    tree.type === 'JSXElement' && standsFor(source, tree.openingElement.name, STRICT_MODE);
  const children = isStrict ? tree.children.filter((child) => textOf(source, child).trim()) : [];
  const isPlain = children.length > 0 && children.every(({ type }) => type !== 'JSXText');
  return isPlain ? children : [tree];
}

export function addBoundary(plan: Plan, entry: string): void {
  plan.edit(entry, BOUNDARY_LINES, (source) => {
    if (tagsOf(source, OUR_BOUNDARY).length > 0) return;
    const trees = new Set(treesOf(source).map((tree) => valueOf(source, tree)));
    if (trees.size === 0 || [...trees].some(({ type }) => !/^JSX/.test(type))) {
      throw new Unsure('the JSX that it renders was not found');
    }
    const boundary = useImport(source, 'ErrorBoundary', 'firebreak/react');
    const fallback = useImport(source, 'GlobalErrorFallback', 'firebreak/react');
    const open = `<${boundary} name="app" FallbackComponent={${fallback}}>`;
    for (const tree of trees)
      wrapInElement(source, contentOf(source, tree), open, `</${boundary}>`);
  });
}
