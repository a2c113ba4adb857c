import { spawn, type ChildProcess } from 'node:child_process';
import { readdir, readFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import type { Browser, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect, it } from 'vitest';
import { repoRoot } from '../support/bundle';
import { discard, launchChromium } from '../support/chromium';
import { freePort } from '../support/engines';
import { eventually } from '../support/eventually';
import { installPinned, run } from './install';

const cwd = join(repoRoot, 'examples/nextjs');
const env = { ...process.env, NODE_ENV: 'production', NEXT_TELEMETRY_DISABLED: '1' };
/** The error reports that the example has printed during this test. */
let errors: any[] = [];
/** A page that closes before its answer comes sends the report again, into the next test. */
const seen = new Set<string>();
let server: ChildProcess;
let origin: string;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  await installPinned(cwd);
  await rm(join(cwd, '.firebreak'), { recursive: true, force: true });
  await run('npm', ['run', 'build'], { cwd, env });

  const port = String(await freePort());
  origin = `http://127.0.0.1:${port}`;
  const args = ['node_modules/next/dist/bin/next', 'start', '-H', '127.0.0.1', '-p', port];
  server = spawn(process.execPath, args, { cwd, env, stdio: ['ignore', 'pipe', 'ignore'] });
  createInterface(server.stdout!).on('line', (line) => {
    const event = line.startsWith('{') && JSON.parse(line);
    if (event.type !== 'error' || seen.has(event.id)) return;
    seen.add(event.id);
    errors.push(event);
  });
  browser = await launchChromium();
  await eventually(() => fetch(origin));
});
afterAll(async () => {
  server?.kill();
  await browser?.close();
});
beforeEach(async () => {
  errors = [];
  page = await browser.newPage();
});
afterEach(() => discard(page));

/** Clicks until the page has hydrated and the click lands. */
const crashBasket = () =>
  eventually(async () => {
    await page.evaluate(
      `[...document.querySelectorAll('button')].find((b) => b.textContent.startsWith('Remove'))?.click()`,
    );
    expect(await page.innerText('main')).toContain('Error ID');
  });

it('symbolicates a crash through its own route handler, and serves no map', async () => {
  await page.goto(origin);
  await crashBasket();
  await eventually(() => expect(errors).toMatchObject([{ boundary: 'basket', count: 1 }]));

  const source = await readFile(join(cwd, 'app/Basket.tsx'), 'utf8');
  const line = source.split('\n').findIndex((text) => text.includes('throw')) + 1;
  const file = expect.stringMatching(/(^|\/)app\/Basket\.tsx$/);
  expect(errors[0].exceptions[0].frames[0]).toMatchObject({
    file,
    line,
    function: 'Basket',
    inApp: true,
  });
  expect(errors[0].componentFrames[0]).toMatchObject({ file, function: 'Basket' });

  const served = await readdir(join(cwd, '.next/static'), { recursive: true });
  expect(served.filter((name) => name.endsWith('.map'))).toEqual([]);
});

it('reports from error.tsx, whose fallback resets the page', async () => {
  await page.goto(`${origin}/page-error`);
  await crashBasket();
  await eventually(() => expect(errors).toMatchObject([{ boundary: 'error.tsx', count: 1 }]));
  await page.getByText(errors[0].id).waitFor();
  await page.getByRole('button', { name: 'Try again' }).click();
  await page.getByRole('button', { name: 'Remove the last item' }).waitFor();
});

it("ties a server error to the browser's report by its digest", async () => {
  await page.goto(`${origin}/server-error`);
  await eventually(() => expect(errors.map(({ boundary }) => boundary)).toContain('server-error'));
  const [onServer] = errors.find(({ tags }) => tags?.runtime === 'server').exceptions;
  const [inBrowser] = errors.find(({ boundary }) => boundary).exceptions;
  expect(onServer.message).toBe('The invoice database is unreachable');
  expect(onServer.props.digest).toMatch(/^\d+/);
  expect(inBrowser.props.digest).toBe(onServer.props.digest);
  expect(errors).toHaveLength(2);
});

it.each([
  ['/moved', 'A widget in a boundary'],
  ['/missing', 'could not be found'],
  ['/client-only', 'Rendered in the browser'],
])('lets %s pass through the boundary unreported', async (path, text) => {
  await page.goto(origin + path);
  await page.getByText(text).first().waitFor();
  // Reports keep their order, so anything reported so far arrives before this one.
  await page.evaluate(`reportError(new Error('last'))`);
  await eventually(() => expect(errors).not.toEqual([]));
  expect(errors.map(({ exceptions }) => exceptions[0].message)).toEqual(['last']);
});
