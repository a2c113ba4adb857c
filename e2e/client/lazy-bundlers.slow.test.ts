import { readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { BUNDLERS, createProject, listFiles } from '../maps/builds';
import { ENGINES, launchEngine } from '../support/engines';
import { eventually } from '../support/eventually';
import { startSite } from '../support/site';

/** Only the engine has the scrubber's mask. */
const ENGINE_MARK = '[redacted]';
const TRANSPORT_MARK = 'x-sentry-rate-limits';
const APP_MARK = 'No price';

const APP = {
  'index.html':
    '<!doctype html><div id="root"></div><script type="module" src="/src/main.tsx"></script>',
  'src/main.tsx': `
    import { setUser } from 'firebreak';
    import { createClient, init } from 'firebreak/lazy';
    import { sentryTransport } from 'firebreak/lazy/sentry';
    import { releaseHealth } from 'firebreak/plugins';
    import { ErrorBoundary } from 'firebreak/react';
    import { createRoot } from 'react-dom/client';

    // As Vite's guide advises.
    addEventListener('vite:preloadError', () => location.reload());
    sessionStorage.loads = Number(sessionStorage.loads ?? 0) + 1;
    init({ endpoint: '/events', plugins: [releaseHealth()] });
    setUser({ id: 'ada' });
    void import('./route');
    const transport = sentryTransport({ dsn: 'https://key@sentry.example.test/1', tunnel: '/tunnel' });
    createClient({ transport }).captureMessage('For Sentry');
    function Broken(): never {
      throw new RangeError('No price');
    }
    createRoot(document.getElementById('root')!).render(
      <ErrorBoundary name="app"><Broken /></ErrorBoundary>,
    );`,
  'src/route.ts': `
    import { captureException } from 'firebreak';
    Object.assign(globalThis, { captureException });`,
};

const engines = {};
beforeAll(async () => {
  await Promise.all(ENGINES.map(async (name) => (engines[name] = await launchEngine(name))));
});
afterAll(() => Promise.all(Object.values<any>(engines).map((engine) => engine.close())));

describe.each(['vite', 'webpack', 'esbuild'])('%s', (bundler) => {
  let root: string;
  let engineFiles: string[];
  const read = (name: string) => readFileSync(join(root, 'dist', name), 'utf8');
  const filesWith = (mark: string) =>
    listFiles(join(root, 'dist')).filter((name) => read(name).includes(mark));

  /** The app's own file, and all that it imports statically. */
  function firstLoad(): Set<string> {
    const names = new Set(filesWith(APP_MARK));
    for (const name of names) {
      for (const [, path] of read(name).matchAll(/(?:from|import) ?["'](\.[^"']+)/g)) {
        names.add(join(dirname(name), path));
      }
    }
    return names;
  }

  beforeAll(async () => {
    root = createProject(APP);
    await BUNDLERS[bundler](root);
    engineFiles = filesWith(ENGINE_MARK);
  });
  afterAll(() => rmSync(root, { recursive: true }));

  test('neither the engine nor the transport is in the first load, whatever `firebreak` gives', () => {
    const later = [...engineFiles, ...filesWith(TRANSPORT_MARK)];
    expect(later).toHaveLength(2);
    expect(later.filter((name) => firstLoad().has(name))).toEqual([]);
  });

  test.each(bundler === 'vite' ? ENGINES : ['chromium'])(
    'in %s the page works without the engine, which is tried again',
    async (name) => {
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

      const asked: string[] = [];
      site.fileFault = (_, path) => (asked.push(path), false);
      const full = () =>
        site.batches.flatMap(({ events }) => events).filter(({ boundary }) => boundary);
      await eventually(() =>
        expect(full()).toMatchObject([{ id, count: 1, exceptions: [{ message: 'No price' }] }]),
      );
      await eventually(() => expect(asked).toContain('/tunnel'));
      expect(await engines[name].evaluate('sessionStorage.loads')).toBe('1');
    },
  );
});
