import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { checkProject, createSetupCheck } from '.';

const INSTALLED = { react: '19.1.0', 'react-router': '7.11.0', 'react-error-boundary': '6.0.0' };
const REACT_18 = { react: '18.3.1' };

const ROUTER = `import { createBrowserRouter } from 'react-router'; const router = createBrowserRouter([]);`;
const TANSTACK = `import { createRouter } from '@tanstack/react-router'; createRouter({});`;
const QUERY = `import { QueryClient } from '@tanstack/react-query'; const client = new QueryClient();`;
const STORE = `import { configureStore } from '@reduxjs/toolkit'; configureStore({ reducer });`;
const BOUNDARY = `import { ErrorBoundary } from 'react-error-boundary'; <ErrorBoundary />;`;
const HYDRATED = `import { HydratedRouter } from 'react-router/dom'; <HydratedRouter />;`;
const ROOT = `import { createRoot } from 'react-dom/client'; createRoot(element);`;
const using = (name, from = 'firebreak/plugins') => `import { ${name} } from '${from}'; ${name}();`;
const HANDLER = using('routerErrorHandler', 'firebreak/react');

function project(files: Record<string, string>, versions = {}) {
  const root = mkdtempSync(join(tmpdir(), 'firebreak-setup-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const manifests = Object.entries({ ...INSTALLED, ...versions }).map(([name, version]) => [
    `node_modules/${name}/package.json`,
    JSON.stringify({ version }),
  ]);
  for (const [name, text] of [...manifests, ...Object.entries(files)]) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
  return { root, paths: Object.keys(files).map((name) => join(root, name)) };
}

async function warningsFor(modules, options = {}) {
  const warnings: string[] = [];
  await createSetupCheck(options)(modules, (text) => warnings.push(text));
  return warnings;
}

/** The remedies that the one warning asks for. */
async function asked(code: string | Record<string, string>, versions = {}, options = {}) {
  const files = typeof code === 'string' ? { 'main.tsx': code } : code;
  const [warning = '', ...more] = await warningsFor(project(files, versions), options);
  expect(more).toEqual([]);
  return Array.from(warning.matchAll(/(\w+): false/g), ([, name]) => name).join(' ');
}

test('one warning names each file and the lines to add to it', async () => {
  const lazy = `import { init } from 'firebreak/lazy'; init({});`;
  const files = { 'src/router.ts': ROUTER, 'src/main.tsx': lazy + ROOT };
  expect(await warningsFor(project(files))).toEqual([
    `[firebreak] Some failures of this app will not be reported.

  React Router's loader, action and lazy failures. Add to src/router.ts:
    import { addPlugin } from 'firebreak/lazy';
    import { reactRouter } from 'firebreak/plugins';
    addPlugin(reactRouter(router));

  The render errors that react-router catches. Add to src/main.tsx:
    import { rootErrorHandlers } from 'firebreak/react';
    createRoot(element, rootErrorHandlers());

  If that is intended, give Firebreak's plugin the option checkSetup: { reactRouter: false, rootErrorHandlers: false }.
`,
  ]);
});

test.each([
  [ROUTER, REACT_18, 'reactRouter caughtErrors'],
  [ROUTER + using('reactRouter'), REACT_18, 'caughtErrors'],
  [ROUTER + ROOT + using('reactRouter') + using('caughtErrors'), {}, 'rootErrorHandlers'],
  [ROUTER + HANDLER, { 'react-router': '7.9.6' }, 'reactRouter'],
  [TANSTACK + QUERY, REACT_18, 'tanstackRouter tanstackQuery caughtErrors'],
  [BOUNDARY, { react: '16.14.0' }, 'caughtErrors'],
  [BOUNDARY + ROOT + using('rootErrorHandlers', 'firebreak/react'), REACT_18, 'caughtErrors'],
  [BOUNDARY + ROUTER + HANDLER, REACT_18, 'caughtErrors'],
  [BOUNDARY + ROOT, {}, 'rootErrorHandlers'],
  [TANSTACK + using('tanstackRouter', '@tanstack/router-plugin/vite'), {}, 'tanstackRouter'],
  [HYDRATED + ROOT, {}, 'reactRouter'],
  [STORE, {}, 'reduxErrors'],
  [`import * as Q from '@tanstack/react-query'; new Q.QueryClient();`, {}, 'tanstackQuery'],
  [`const { QueryClient } = require('@tanstack/query-core');`, {}, 'tanstackQuery'],
  [`${QUERY} import { tanstackQuery } from 'firebreak/plugins';`, {}, 'tanstackQuery'],
  [`${QUERY} /* addPlugin(tanstackQuery(client)) */ 'tanstackQuery';`, {}, 'tanstackQuery'],
  [`${QUERY} const tanstackQuery = client; use(tanstackQuery);`, {}, 'tanstackQuery'],
])('%s with %j lacks %s', async (code, versions, remedies) => {
  expect(await asked(code, versions)).toBe(remedies);
});

test.each([
  [ROUTER + using('reactRouter') + using('caughtErrors'), REACT_18],
  [ROUTER + ROOT + using('reactRouter') + using('rootErrorHandlers', 'firebreak/react'), {}],
  [ROUTER + ROOT + HANDLER, {}],
  [ROUTER + HANDLER, REACT_18],
  [HYDRATED + ROOT + HANDLER, {}],
  [STORE + using('reduxErrors'), {}],
  [`import { createSelector } from '@reduxjs/toolkit'; createSelector();`, {}],
  [
    `${BOUNDARY} import { createRoot } from 'react-dom/client'; createRoot(e, { onCaughtError });`,
    {},
  ],
  // A framework owns the root.
  [BOUNDARY, {}],
  [`import { BrowserRouter, Link } from 'react-router'; <BrowserRouter />;`, REACT_18],
  [`import { ErrorBoundary } from 'firebreak/react'; <ErrorBoundary />;`, REACT_18],
  [`import { ErrorBoundary } from 'components/boundary'; <ErrorBoundary />;`, REACT_18],
  [`import { QueryClient } from '@tanstack/react-query'; let client: QueryClient;`, {}],
  [`${QUERY} import { tanstackQuery as watch } from '@/monitoring'; watch(client);`, {}],
  [`${QUERY} import * as plugins from 'firebreak/plugins'; plugins.tanstackQuery(client);`, {}],
  [`${QUERY} import('firebreak/plugins').then(({ tanstackQuery }) => tanstackQuery(client));`, {}],
  [`${QUERY} export { tanstackQuery as watch } from 'firebreak/plugins';`, {}],
])('%s with %j is quiet', async (code, versions) => {
  expect(await asked(code, versions)).toBe('');
});

test("a library's own use is not the app's, but a package may set Firebreak up", async () => {
  expect(await asked({ 'node_modules/sign-in/index.js': QUERY })).toBe('');
  const withPackage = (manifest) => ({
    'main.ts': QUERY,
    'node_modules/@acme/errors/index.js': using('tanstackQuery'),
    'node_modules/@acme/errors/package.json': JSON.stringify(manifest),
  });
  expect(await asked(withPackage({ peerDependencies: { firebreak: '*' } }))).toBe('');
  expect(await asked(withPackage({}))).toBe('tanstackQuery');
});

test('a file that cannot be parsed is given the benefit of the doubt', async () => {
  expect(await asked({ 'main.ts': QUERY, 'odd.js': 'tanstackQuery |> ][' })).toBe('');
});

test('it can be turned off, whole or in part', async () => {
  expect(await asked(ROUTER + QUERY, {}, { checkSetup: false })).toBe('');
  expect(await asked(ROUTER + QUERY, {}, { checkSetup: { reactRouter: false } })).toBe(
    'tanstackQuery',
  );
});

test('a rebuild warns only of what is new', async () => {
  const { root, paths } = project({ 'a.ts': QUERY, 'b.ts': TANSTACK });
  const check = createSetupCheck({});
  const warnings: string[] = [];
  for (const built of [paths.slice(0, 1), paths.slice(0, 1), paths]) {
    await check({ root, paths: built }, (text) => warnings.push(text));
  }
  expect(warnings).toHaveLength(2);
  expect(warnings[1]).not.toContain('tanstackQuery');
});

test('under a dev server the remedy may be in a file that has not loaded, but not in a test', async () => {
  const partly = (name) => {
    const { root, paths } = project({ 'main.ts': QUERY, [name]: using('tanstackQuery') });
    return warningsFor({ root, paths: paths.slice(0, 1), isPartial: true });
  };
  expect(await partly('src/later.ts')).toEqual([]);
  expect(await partly('src/later.test.ts')).toHaveLength(1);
  expect(await partly('dist/old.js')).toHaveLength(1);
});

test("without a list of modules, the project's files are read", async () => {
  const { root } = project({ 'app/providers.tsx': QUERY, '.next/old.js': ROUTER });
  const warnings: string[] = [];
  await checkProject(root, {}, (text) => warnings.push(text));
  expect(warnings).toEqual([
    expect.stringMatching(/app\/providers\.tsx[^]*\{ tanstackQuery: false \}/),
  ]);
});
