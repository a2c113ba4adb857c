import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Node, ObjectExpression } from '@babel/types';
import { findScript, type Project } from '../../project';
import { useImport } from '../code/imports';
import { appendItem, wrap } from '../code/insert';
import { isFunction, nameOf } from '../code/names';
import { textOf, Unsure, type Source } from '../code/source';
import { assignmentsTo, defaultExportOf, propertyOf, resultsOf, valueOf } from '../code/values';
import type { Plan } from '../plan';

const MAX_DEPTH = 10;

/** The object literals that a configuration may turn out to be. */
function configsIn(source: Source, given: Node, depth = 0): ObjectExpression[] {
  const node = valueOf(source, given);
  const within = (...inner: Node[]): ObjectExpression[] =>
    inner.flatMap((each) => configsIn(source, each, depth + 1));
  if (depth < MAX_DEPTH) {
    if (node.type === 'ObjectExpression') return [node];
    if (isFunction(node)) return within(...resultsOf(source, node));
    if (node.type === 'ConditionalExpression') return within(node.consequent, node.alternate);
    if (node.type === 'AwaitExpression') return within(node.argument);
    if (node.type === 'CallExpression') {
      const callee = valueOf(source, node.callee);
      if (isFunction(callee)) return within(callee);
      // Both kinds of merge join their arguments' plugins.
      const passesOn = /^(?:defineConfig|mergeConfig|merge)$/.test(nameOf(callee));
      if (passesOn && node.arguments.length > 0) return within(node.arguments.at(-1)!);
    }
  }
  throw new Unsure('its configuration is made by code that cannot be followed');
}

/** The array behind `plugins`, also as `[…].filter(Boolean)` or `[…].concat(…)`. */
function arrayIn(source: Source, given: Node): Node | undefined {
  const node = valueOf(source, given);
  if (node.type === 'ArrayExpression') return node;
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const keepsItems = /^(?:filter|concat|flat)$/.test(nameOf(node.callee.property));
  return keepsItems ? arrayIn(source, node.callee.object) : undefined;
}

function addToPlugins(source: Source, call: string, takesNestedLists: boolean): void {
  if (assignmentsTo(source, /\.plugins$/).length > 0) {
    throw new Unsure('it assigns to `plugins`');
  }
  const configs = new Set(configsIn(source, defaultExportOf(source)));
  if (configs.size === 0) throw new Unsure('it gives no configuration');
  const arrays = new Set<Node>();
  for (const config of configs) {
    const plugins = propertyOf(config, 'plugins');
    const array = plugins && arrayIn(source, plugins);
    if (array) arrays.add(array);
    else if (!plugins) appendItem(source, config, `plugins: [${call}]`);
    else if (takesNestedLists && !isFunction(plugins)) {
      const isShorthand = textOf(source, source.parents.get(plugins)!) === 'plugins';
      const item = call.replaceAll("'", source.style.quote);
      wrap(source, plugins, isShorthand ? 'plugins: [' : '[', `, ${item}]`);
    } else throw new Unsure('its `plugins` are made by code that cannot be followed');
  }
  for (const array of arrays) appendItem(source, array, call);
}

/** The file that the build script names, if it names one. */
function configOfBuild({ root, manifest }: Project): string | undefined {
  const flag =
    /\b(?:vite|webpack|rspack|react-router)\b[^&|;]*? (?:--config|-c)[ =]["']?([^\s"']+)/;
  const named = flag.exec(manifest.scripts?.build ?? '')?.[1];
  return named && existsSync(resolve(root, named)) ? resolve(root, named) : undefined;
}

function addPlugin(plan: Plan, path: string | undefined, from: string, options = ''): void {
  const lines = [`import { firebreak } from '${from}';`, `plugins: [firebreak(${options})]`];
  if (!path) {
    plan.byHand.push({ reason: "The bundler's configuration was not found", lines });
    return;
  }
  plan.edit(path, lines, (source) => {
    if (source.nodes.some((node) => nameOf(node) === from)) return;
    const call = `${useImport(source, 'firebreak', from)}(${options})`;
    addToPlugins(source, call, from === 'firebreak/vite');
  });
}

/** With an endpoint, `vite dev` takes the reports itself. */
export function addVitePlugin(project: Project, plan: Plan, endpoint?: string): void {
  if (project.app.loads('firebreak/vite')) return;
  const options = endpoint ? `{ endpoint: '${endpoint}' }` : '';
  const path = configOfBuild(project) ?? findScript(project.root, 'vite.config');
  if (path) return addPlugin(plan, path, 'firebreak/vite', options);
  plan.create(
    join(project.root, 'vite.config.mjs'),
    `import { firebreak } from 'firebreak/vite';\n\nexport default { plugins: [firebreak(${options})] };`,
  );
}

export function addWebpackPlugin(project: Project, plan: Plan): void {
  if (project.app.loads('firebreak/webpack')) return;
  const names = ['webpack.config', 'rspack.config', 'webpack.prod'];
  if (/\brspack\b/.test(project.manifest.scripts?.build ?? '')) names.unshift('rspack.config');
  const path = configOfBuild(project) ?? findScript(project.root, ...names);
  addPlugin(plan, path, 'firebreak/webpack');
}
