import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { BUNDLERS, createProject, listFiles } from '../maps/builds';
import { ENGINES, launchEngine } from '../support/engines';
import { eventually } from '../support/eventually';
import { startSite } from '../support/site';

/** Only the engine has the scrubber's mask. */
const ENGINE_MARK = '[redacted]';

const APP = {
  'index.html':
    '<!doctype html><div id="root"></div><script type="module" src="/src/main.tsx"></script>',
  'src/main.tsx': `
    import { init } from 'firebreak/lazy';
    import { releaseHealth } from 'firebreak/plugins';
    import { ErrorBoundary } from 'firebreak/react';
    import { createRoot } from 'react-dom/client';

    // As Vite's guide advises.
    addEventListener('vite:preloadError', () => location.reload());
    sessionStorage.loads = Number(sessionStorage.loads ?? 0) + 1;
    init({ endpoint: '/events', plugins: [releaseHealth()] });
    function Broken(): never {
      throw new RangeError('No price');
    }
    createRoot(document.getElementById('root')!).render(
      <ErrorBoundary name="app"><Broken /></ErrorBoundary>,
    );`,
};

const engines = {};
beforeAll(async () => {
  for (const name of ENGINES) engines[name] = await launchEngine(name);
});
afterAll(() => Promise.all(Object.values<any>(engines).map((engine) => engine.close())));

describe.each(['vite', 'webpack', 'esbuild'])('%s', (bundler) => {
  let root: string;
  let engineFiles: string[];

  beforeAll(async () => {
    root = createProject(APP);
    await BUNDLERS[bundler](root);
    engineFiles = listFiles(join(root, 'dist')).filter((name) =>
      readFileSync(join(root, 'dist', name), 'utf8').includes(ENGINE_MARK),
    );
  });
  afterAll(() => rmSync(root, { recursive: true }));

  test.each(bundler === 'vite' ? ENGINES : ['chromium'])(
    'in %s the page works without the engine, which is tried again',
    async (name) => {
      expect(engineFiles).toHaveLength(1);
      const site = await startSite({ folder: join(root, 'dist') });
      onTestFinished(() => engines[name].goto('about:blank').then(site.close));
      site.fileFault = (response, path) =>
        path === `/${engineFiles[0]}` && response.writeHead(404).end();
      await engines[name].goto(site.url);
      await eventually(() =>
        expect(site.events()).toMatchObject([{ reduced: true, source: 'boundary' }]),
      );
      const [{ id }] = site.events();
      expect(await engines[name].evaluate('document.body.innerText')).toContain(id);

      site.fileFault = undefined;
      const full = () =>
        site.batches.flatMap(({ events }) => events).filter(({ boundary }) => boundary);
      await eventually(() =>
        expect(full()).toMatchObject([{ id, count: 1, exceptions: [{ message: 'No price' }] }]),
      );
      expect(await engines[name].evaluate('sessionStorage.loads')).toBe('1');
    },
  );
});
