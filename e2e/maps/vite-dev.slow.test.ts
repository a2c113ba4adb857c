import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { firebreak } from 'firebreak/vite';
import type { Browser } from 'playwright-core';
import { build, createLogger, createServer, preview } from 'vite';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { discard, launchChromium } from '../support/chromium';
import { eventually } from '../support/eventually';
import { createProject, writeFiles } from './builds';

const ENDPOINT = '/api/errors';
const PRICES = `export function price(message: string): never {
  throw new RangeError(message);
}
Object.assign(window, { prices: [...((window as any).prices ?? []), price] });
import.meta.hot?.accept();
`;
const FILES = {
  'index.html':
    '<!doctype html><div id="root"></div><script type="module" src="/src/main.tsx"></script>',
  'src/main.tsx': `import { init } from 'firebreak';
import { ErrorBoundary } from 'firebreak/react';
import { createRoot } from 'react-dom/client';
import { App } from './App';
import './plain.js';
import './prices';

init({ endpoint: '${ENDPOINT}' });
createRoot(document.getElementById('root')!).render(<ErrorBoundary><App /></ErrorBoundary>);
`,
  'src/App.tsx': `import { useState } from 'react';

interface Basket {
  items: number;
}

export function App() {
  const [basket, setBasket] = useState<Basket>({ items: 1 });

  if (basket.items < 1) {
    throw new Error('The basket is empty');
  }
  return <button onClick={() => setBasket({ items: 0 })}>Remove</button>;
}
`,
  'src/plain.js': `// No plugin gives this file a map, and this line is long enough for a two-digit step.

window.plain = function plain() {
  throw new Error('From plain JavaScript');
};
`,
  'src/prices.ts': PRICES,
  'secret.js': 'const password = "not for the inbox";',
};

let browser: Browser;
beforeAll(async () => void (browser = await launchChromium()));
afterAll(() => browser.close());

function configure(options, files = {}, more = {}) {
  const root = createProject({ ...FILES, ...files });
  onTestFinished(() => rmSync(root, { recursive: true }));
  let printed = '';
  const log = (text: string) => void (printed += `${stripVTControlCharacters(text)}\n`);
  const config = {
    root,
    configFile: false as const,
    cacheDir: join(root, 'node_modules/.vite'),
    customLogger: { ...createLogger(), info: log, warn: log },
    plugins: [firebreak(options)],
    server: { port: 0, host: '127.0.0.1' },
    preview: { port: 0, host: '127.0.0.1' },
    ...more,
  };
  return { root, config, printed: () => printed };
}

async function startDev(config) {
  const server = await (await createServer(config)).listen();
  onTestFinished(() => server.close());
  server.printUrls();
  return server.resolvedUrls!.local[0];
}

async function open(url: string) {
  const page = await browser.newPage();
  onTestFinished(() => discard(page));
  await page.goto(url);
  return page;
}

const post = (url: string, stack = '') =>
  fetch(new URL(ENDPOINT, url), {
    method: 'POST',
    body: JSON.stringify({
      version: 1,
      sentAt: Date.now(),
      sdk: { name: 'test', version: '1' },
      events: [
        {
          type: 'error',
          id: 'a'.repeat(32),
          sessionId: 'b'.repeat(32),
          timestamp: Date.now(),
          level: 'error',
          source: 'manual',
          handled: true,
          count: 1,
          exceptions: [{ name: 'Error', message: 'By hand', stack }],
        },
      ],
    }),
  });

test('`vite dev` prints original source, through hot updates, and shows the inbox', async () => {
  const { root, config, printed } = configure({ endpoint: ENDPOINT }, {}, { base: '/shop/' });
  const url = await startDev(config);
  const inbox = new URL('/__firebreak/', url).href;
  expect(printed()).toContain(inbox);

  const page = await open(url);
  await page.getByRole('button', { name: 'Remove' }).click();
  await eventually(() => expect(printed()).toContain('App (src/App.tsx:11:11)'));
  expect(printed()).toContain("throw new Error('The basket is empty');");
  expect(printed()).not.toMatch(/no source map|App\?|renderWithHooks/);

  await page.evaluate('void setTimeout(plain)');
  await eventually(() => expect(printed()).toContain('plain (src/plain.js:4:9)'));

  // The page goes on running the older versions of a module, each with lines of its own.
  for (const versions of [2, 3]) {
    writeFiles(root, { 'src/prices.ts': '// Moved down\n'.repeat(versions * 10) + PRICES });
    await page.waitForFunction(`prices.length >= ${versions}`);
    await page.evaluate(`void setTimeout(prices.at(-1), 0, 'Newest of ${versions}')`);
    await eventually(() => expect(printed()).toContain(`(src/prices.ts:${versions}2:9)`));
  }
  for (const [version, line] of [
    [0, 2],
    [1, 22],
  ]) {
    await page.evaluate(`void setTimeout(prices[${version}], 0, 'Stale ${version}')`);
    await eventually(() => expect(printed()).toContain(`Stale ${version}`));
    expect(printed().split(`Stale ${version}`)[1]).toContain(`(src/prices.ts:${line}:9)`);
  }

  await page.goto(inbox);
  await page.getByText('The basket is empty').waitFor();
});

test('the inbox keeps its access rules, and a frame cannot name a file that was not served', async () => {
  const { root, config, printed } = configure({ endpoint: ENDPOINT });
  const url = await startDev(config);
  expect(existsSync(join(root, '.firebreak')), 'nothing is opened until it is used').toBe(false);

  const stack = [`${url}secret.js`, `${url}@fs${root}/secret.js`, `${root}/secret.js`]
    .map((file) => `    at f (${file}:1:7)`)
    .join('\n');
  expect((await post(url, stack)).status).toBe(200);
  expect(printed()).toContain('By hand');
  expect(printed()).not.toContain('not for the inbox');

  const status = async (path, headers = {}) => (await fetch(url + path, { headers })).status;
  expect(await status('__firebreak/')).toBe(200);
  expect(await status('__firebreak/', { 'x-forwarded-for': '203.0.113.9' })).toBe(403);
  expect(await status('.firebreak/inbox.db')).toBe(403);
  expect(await status(`@fs${root}/%2Efirebreak/inbox.db?raw`)).toBe(403);
});

test('with a database that cannot be opened, errors are still printed', async () => {
  const broken = { '.firebreak/inbox.db': 'Not a database, though long enough for a header.' };
  const { root, config, printed } = configure({ endpoint: ENDPOINT }, broken);
  expect((await post(await startDev(config))).status).toBe(200);
  expect(printed()).toMatch(/The inbox is off.*inbox\.db[^]*By hand/);
  expect(readFileSync(join(root, '.firebreak/inbox.db'), 'utf8')).toContain('Not a database');
});

test('without `endpoint` the dev server takes no reports', async () => {
  const { config, printed } = configure({});
  expect((await post(await startDev(config))).status).toBe(404);
  expect(printed()).not.toContain('firebreak/');
});

test('`vite preview` prints original source from the maps folder', async () => {
  const { config, printed } = configure({ endpoint: ENDPOINT });
  await build(config);
  const server = await preview(config);
  onTestFinished(() => server.close());
  const url = server.resolvedUrls!.local[0];

  const page = await open(url);
  await page.getByRole('button', { name: 'Remove' }).click();
  await eventually(() => expect(printed()).toMatch(/App \(src\/App\.tsx:11:\d+\)/));
  await page.goto(`${url}__firebreak/`);
  await page.getByText('The basket is empty').waitFor();
});

test.each(['https://errors.test/events', 'api/errors', '/', '//errors.test', 7])(
  'the endpoint %j is refused',
  (endpoint) => {
    expect(() => firebreak({ endpoint } as any)).toThrow('`endpoint` must be a path');
  },
);
