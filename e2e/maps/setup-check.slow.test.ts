import { rmSync } from 'node:fs';
import { firebreak } from 'firebreak/vite';
import { createLogger, createServer } from 'vite';
import { expect, onTestFinished, test, vi } from 'vitest';
import { eventually } from '../support/eventually';
import { BUNDLERS, createProject, inFolder } from './builds';

const SET_UP = `import { addPlugin } from 'firebreak';
import { tanstackQuery } from 'firebreak/plugins';
export const watch = (client) => addPlugin(tanstackQuery(client));`;

/** The set-up, if there is one, is in a chunk that loads later. */
function project(setUp = 'export const watch = console.log;') {
  const root = createProject({
    'index.html': '<!doctype html><script type="module" src="/src/main.tsx"></script>',
    'src/main.tsx': `import { QueryClient } from '@tanstack/query-core';
      const client = new QueryClient();
      import('./watch').then(({ watch }) => watch(client));`,
    'src/watch.ts': setUp,
  });
  onTestFinished(() => rmSync(root, { recursive: true }));
  return root;
}

function listen() {
  const warnings: string[] = [];
  const warn = (text) => void (/^\[firebreak\]/.test(text) && warnings.push(text));
  const spy = vi.spyOn(console, 'warn').mockImplementation(warn);
  onTestFinished(() => spy.mockRestore());
  return { warnings, customLogger: { ...createLogger('error'), warn } };
}

const ONE_WARNING = [expect.stringMatching(/src\/main\.tsx[^]*addPlugin\(tanstackQuery\(/)];

// The webpack and Rspack builds here are strict, and fail on any warning of the compilation's.
test.each(Object.keys(BUNDLERS))('%s warns once, and only while it is blind', async (name) => {
  const { warnings, customLogger } = listen();
  const config = name === 'vite' ? { customLogger } : {};
  const build = (root) => inFolder(root, () => BUNDLERS[name](root, { config }));
  await build(project(SET_UP));
  expect(warnings).toEqual([]);
  await build(project());
  expect(warnings).toEqual(ONE_WARNING);
});

test('webpack warns in development too, unless it is told not to', async () => {
  const { warnings } = listen();
  const config = { mode: 'development' };
  await BUNDLERS.webpack(project(), { config, options: { checkSetup: false } });
  expect(warnings).toEqual([]);
  await BUNDLERS.webpack(project(), { config });
  expect(warnings).toEqual(ONE_WARNING);
});

test('`vite dev` warns once a page has loaded, unless the set-up is still to load', async () => {
  const { warnings, customLogger } = listen();
  const roots = [project(SET_UP), project()];
  for (const root of roots) {
    const server = await createServer({
      root,
      mode: 'development',
      configFile: false,
      customLogger,
      plugins: [firebreak()],
      optimizeDeps: { noDiscovery: true },
      server: { middlewareMode: true, ws: false, preTransformRequests: false },
    });
    onTestFinished(() => server.close());
    await server.transformRequest('/src/main.tsx');
  }
  await eventually(() => expect(warnings).not.toEqual([]));
  expect(warnings).toEqual(ONE_WARNING);
});
