import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { browserEntries } from '../../scripts/build/entries';
import { repoRoot } from '../support/bundle';
import { visitBrowserSources } from './browser-sources';

const compatData = createRequire(import.meta.url)('@mdn/browser-compat-data');

/** The docs are the list. */
const oldest = Object.fromEntries(
  [
    .../The oldest supported browsers are (.*?)\.\s/s
      .exec(readFileSync(join(repoRoot, 'docs/client.md'), 'utf8'))![1]
      .matchAll(/(\w+)\s+([\d.]+)/g),
  ].map(([, name, version]) => [name.toLowerCase(), version]),
);

/** Newer than the list, and used only behind a check or inside `attempt`. */
const OPTIONAL = [
  'AbortSignal.timeout',
  'Element.checkVisibility',
  'LockManager.query',
  'LockManager.request',
  'Navigator.userActivation',
  'PerformanceResourceTiming.serverTiming',
  'UserActivation.hasBeenActive',
  'cancelIdleCallback',
  'requestIdleCallback',
  'structuredClone',
];

test('the built entries have no syntax that the oldest browsers lack', async () => {
  const built = async (target: string[]) => {
    const { outputFiles } = await build({
      entryPoints: Object.keys(browserEntries).map((name) => join(repoRoot, `dist/${name}.js`)),
      bundle: true,
      external: ['react'],
      format: 'esm',
      outdir: '/',
      write: false,
      target,
    });
    return outputFiles.map(({ text }) => text).join();
  };
  const targets = Object.entries(oldest).map((browser) => browser.join(''));
  expect(targets).toHaveLength(4);
  expect(await built(targets)).toBe(await built(['esnext']));
});

function isSupported({ support }): boolean {
  return Object.entries(oldest).every(([browser, version]) =>
    [support[browser]]
      .flat()
      .some(
        ({ version_added: added, prefix, flags }) =>
          !prefix && !flags && added && parseFloat(added.replace('≤', '')) <= parseFloat(version),
      ),
  );
}

/** The name and compatibility entry of a built-in, which TypeScript's own library declares. */
function builtIn(symbol: ts.Symbol | undefined, program: ts.Program) {
  const declaration = symbol?.declarations?.find((each) =>
    program.isSourceFileDefaultLibrary(each.getSourceFile()),
  );
  if (!declaration) return undefined;
  const { api, javascript } = compatData;
  const { name } = symbol;
  const owner = ts.findAncestor(
    declaration.parent,
    (node) => ts.isInterfaceDeclaration(node) || ts.isVariableDeclaration(node),
  );
  if (!owner) return { name, entry: api[name] ?? api.Window[name] ?? javascript.builtins[name] };
  const type = (owner as ts.InterfaceDeclaration).name
    .getText()
    .replace(/^Readonly|Constructor$/g, '');
  const members = api[type] ?? javascript.builtins[type];
  return { name: `${type}.${name}`, entry: members?.[name] ?? members?.[`${name}_static`] };
}

// In the source, since only its types tell which built-in a property belongs to.
test('the browser code uses no built-in that they lack, except the optional ones', () => {
  const newer = new Set<string>();
  visitBrowserSources((node, program) => {
    const used =
      ts.isIdentifier(node) && builtIn(program.getTypeChecker().getSymbolAtLocation(node), program);
    if (used && used.entry?.__compat && !isSupported(used.entry.__compat)) newer.add(used.name);
  });
  expect([...newer].sort()).toEqual(OPTIONAL);
});
