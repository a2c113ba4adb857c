import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createSymbolicator } from 'firebreak/server';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished, vi } from 'vitest';
import { installPinned } from '../react/install';
import { repoRoot } from '../support/bundle';
import { discard, launchChromium } from '../support/chromium';
import { freePort } from '../support/engines';
import { eventually } from '../support/eventually';
import { startSite } from '../support/site';
import * as apps from './apps';

const { exec, rewrite, write } = apps;
vi.setConfig({ testTimeout: 240_000 });

let browser: Browser;
beforeAll(async () => {
  await installPinned(apps.TOOLCHAINS);
  browser = await launchChromium();
}, 600_000);
afterAll(() => browser?.close());

/** Throws on its line 4. */
const CRASH = `import { useState } from 'react';
export default function Crash() {
  const [hasCrashed, setCrashed] = useState(false);
  if (hasCrashed) throw new Error('planted');
  return <button onClick={() => setCrashed(true)}>Crash</button>;
}
`;

const renderCrashIn = (root: string, name: string) =>
  rewrite(root, name, (text) =>
    `import Crash from './Crash';\n${text}`.replace(/<App \/>/, '<><App /><Crash /></>'),
  );

async function initAndBuild(root: string, ...flags: string[]) {
  expect(await exec(root, 'firebreak', 'init', '--yes', ...flags)).not.toContain('yourself');
  expect(await exec(root, 'firebreak', 'init')).toContain('the app is set up');
  expect(await exec(root, 'npm', 'run', 'build')).not.toContain('[firebreak]');
}

async function crash(url: string) {
  const page = await browser.newPage();
  onTestFinished(() => discard(page));
  await page.goto(url);
  // A page from a server has its button before that has a handler.
  await eventually(async () => {
    await page.evaluate(
      `[...document.querySelectorAll('button')].find((b) => b.textContent === 'Crash')?.click()`,
    );
    expect(await page.innerText('body')).toContain('Something went wrong');
  });
}

/** Crashes the app under its own server, which must print `places` and satisfy the doctor. */
async function expectServerToPrint(root: string, script: string, args: string[], places: string[]) {
  const port = await freePort();
  const url = `http://127.0.0.1:${port}`;
  const server = spawn(
    join(apps.TOOLCHAINS, 'node_modules/.bin', script),
    args.map((arg) => arg.replace('PORT', `${port}`)),
    { cwd: root, env: { ...apps.ENV, PORT: `${port}`, HOST: '127.0.0.1' } },
  );
  onTestFinished(async () => void (server.kill('SIGKILL') && (await once(server, 'exit'))));
  let printed = '';
  for (const stream of [server.stdout, server.stderr])
    stream.on('data', (text) => (printed += text));

  await eventually(() => fetch(url));
  await crash(url);
  await eventually(() => places.forEach((place) => expect(printed).toContain(place)));
  expect(await exec(root, 'firebreak', 'doctor', '--to', `${url}/api/errors`)).toMatch(
    /^(ok .*\n){7}ok +It was mapped/,
  );
}

/** The same for a folder of static files, whose reports go to /events. */
async function expectReportFrom(root: string, folder: string, file: string) {
  const site = await startSite({ folder: join(root, folder) });
  onTestFinished(site.close);
  await crash(site.url);
  await eventually(() => expect(site.events()).toMatchObject([{ boundary: 'app', count: 1 }]));
  const symbolicator = createSymbolicator({ maps: join(root, '.firebreak/maps') });
  const { exceptions } = await symbolicator.symbolicate(site.events()[0]);
  expect(exceptions[0].frames[0]).toMatchObject({ file, line: 4 });
  expect(await exec(root, 'firebreak', 'doctor')).toMatch(/^(ok .*\n){5}$/);
}

it('create-vite, with a router and a query client in modules of their own', async () => {
  const root = await apps.createVite();
  write(root, {
    'src/Crash.tsx': CRASH,
    'src/router.tsx': `import { createBrowserRouter } from 'react-router'
import App from './App'
import Crash from './Crash'
export const router = createBrowserRouter([
  { path: '/', element: <><App /><Crash /></>, errorElement: 'Something went wrong' },
])`,
    'src/queries.ts': `import { QueryClient } from '@tanstack/react-query'
const client = new QueryClient()
client.prefetchQuery({ queryKey: ['orders'], queryFn: () => { throw new Error('no orders') } })`,
  });
  rewrite(root, 'src/main.tsx', (text) =>
    text
      .replace(/import App.*/, "import { RouterProvider } from 'react-router'")
      .replace("import './index.css'", "$&\nimport './queries'\nimport { router } from './router'")
      .replace('<App />', '<RouterProvider router={router} />'),
  );
  // Its build script type-checks.
  await initAndBuild(root);
  const args = ['preview', '--host=127.0.0.1', '--port=PORT'];
  await expectServerToPrint(root, 'vite', args, ['src/Crash.tsx:4:', 'src/queries.ts:6:']);
});

it('create-rspack, in JavaScript', async () => {
  const root = await apps.createRspack();
  write(root, { 'src/Crash.jsx': CRASH });
  renderCrashIn(root, 'src/main.jsx');
  await initAndBuild(root, '--endpoint=/events');
  await expectReportFrom(root, 'dist', 'src/Crash.jsx');
});

it("create-react-app's template, whose Jest resolves every entry that an app imports", async () => {
  const root = await apps.createReactApp();
  const entries = ['', '/react', '/plugins', '/testing', '/sentry', '/otlp', '/lazy'];
  write(root, {
    'src/Crash.tsx': CRASH,
    'src/entries.test.js': `test.each(${JSON.stringify([...entries, '/lazy/sentry', '/lazy/otlp'])})(
      'firebreak%s', (entry) => expect(Object.keys(require('firebreak' + entry))).not.toEqual([]));`,
  });
  renderCrashIn(root, 'src/index.tsx');
  // Its build type-checks and lints.
  await initAndBuild(root, '--endpoint=/events');
  expect(await exec(root, 'npm', 'test', '--', '--runInBand')).toContain('10 passed, 10 total');
  await expectReportFrom(root, 'build', 'src/Crash.tsx');
});

it('create-next-app', async () => {
  const root = await apps.createNextApp();
  write(root, { 'src/app/page.tsx': `'use client'; ${CRASH}` });
  const settings = `turbopack: { root: ${JSON.stringify(repoRoot)} },`;
  rewrite(root, 'next.config.ts', (text) => text.replace('NextConfig = {', `$& ${settings}`));
  // Its build type-checks.
  await initAndBuild(root);
  await expectServerToPrint(root, 'next', ['start', '-H', '127.0.0.1'], ['src/app/page.tsx:4:']);
});

it("React Router's framework mode", async () => {
  const root = await apps.createReactRouter();
  write(root, { 'app/routes/home.tsx': CRASH });
  await initAndBuild(root);
  await exec(root, 'tsc');
  const places = ['app/routes/home.tsx:4:'];
  await expectServerToPrint(root, 'react-router-serve', ['build/server/index.js'], places);
});
