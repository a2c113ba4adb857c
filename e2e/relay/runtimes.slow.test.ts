import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { batchOf, cartMap, errorEvent } from '../../packages/server/src/fixtures/batches';
import { copyPackageInto, installPinned } from '../react/install';
import { eventually } from '../support/eventually';
import { startBackend } from './backend';
import { docSample } from './doc-sample';
import { runtimesFolder, startBun, startDeno, startWorkerd } from './start-runtime';

const DEBUG_ID = '11111111-2222-4333-8444-555555555555';
/** Large enough to be parsed on a thread, where there are threads. */
const map = JSON.stringify({
  ...cartMap,
  sourcesContent: [cartMap.sourcesContent[0] + '\n// padding'.repeat(30_000)],
});

beforeAll(async () => {
  await installPinned(runtimesFolder);
  await copyPackageInto(runtimesFolder);
});

async function setUp() {
  const backend = await startBackend({ [`/${DEBUG_ID}.map`]: map });
  mkdirSync(join(runtimesFolder, '.tmp'), { recursive: true });
  const folder = mkdtempSync(join(runtimesFolder, '.tmp/app-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, `${DEBUG_ID}.map`), map);
  copyFileSync(join(runtimesFolder, 'app.js'), join(folder, 'app.js'));
  const settings = { backendUrl: backend.url, dsn: backend.dsn, mapsFolder: folder };
  writeFileSync(
    join(folder, 'settings.js'),
    `export const { backendUrl, dsn, mapsFolder } = ${JSON.stringify(settings)};`,
  );
  return { backend, folder };
}

const mappable = () => errorEvent({ debugIds: { 'https://app.test/app.js': DEBUG_ID } });
const json = (...events) => JSON.stringify(batchOf(events));
const post = (url, body, headers = {}) => fetch(url, { method: 'POST', body, headers });
const topFrames = (backend) =>
  backend.sentryEvents().map(({ exception }) => exception.values[0].stacktrace.frames.at(-1));
const times = (length, make) => Promise.all(Array.from({ length }, (_, at) => make(at)));
const workerd = (flags) => (folder, backend) =>
  startWorkerd(join(folder, 'app.js'), backend.url, { flags });

describe.each([
  ['workerd', workerd([]), /cannot read a maps folder.*Pass a function/],
  ['workerd with nodejs_compat', workerd(['nodejs_compat']), /cannot read a maps folder/],
  ['Bun', (folder) => startBun(folder), undefined],
  ['Deno', (folder) => startDeno(folder, ['--allow-read']), undefined],
  ['Deno with no leave to read', (folder) => startDeno(folder), /--allow-read/],
])('on %s', (_name, start, folderWarning) => {
  it('a client reports from concurrent and later requests, each error once', async () => {
    const { backend, folder } = await setUp();
    const url = await start(folder, backend);
    // On workerd, the timers that this starts never fire.
    const ids = [await (await fetch(`${url}/fail?order=first&unflushed`)).json()];
    for (const round of [0, 1]) {
      const fail = async (at) => (await fetch(`${url}/fail?order=${round}-${at}`)).json();
      ids.push(...(await times(4, fail)));
      await eventually(() =>
        expect(
          backend
            .events()
            .map(({ id }) => id)
            .sort(),
        ).toEqual(ids.toSorted()),
      );
    }
  });

  it('the relay maps, groups and forwards concurrent batches', async () => {
    const { backend, folder } = await setUp();
    const url = await start(folder, backend);
    const gzip = { 'content-encoding': 'gzip' };
    const repeated = json(mappable());
    const responses = [
      ...(await times(10, () => post(`${url}/loader`, json(mappable())))),
      ...(await times(3, () => post(`${url}/loader`, repeated))),
      await post(`${url}/loader`, gzipSync(json(mappable())), gzip),
    ];
    expect(new Set(responses.map(({ status }) => status))).toEqual(new Set([200]));
    expect(backend.logRecords()).toHaveLength(12);
    expect(topFrames(backend)).toMatchObject(
      Array(12).fill({ filename: 'src/cart.ts', function: 'total' }),
    );
    await eventually(() => expect(backend.bodiesAt('/hook')).toHaveLength(1));
    expect((await post(`${url}/loader`, gzipSync(Buffer.alloc(50e6)), gzip)).status).toBe(413);
    expect((await post(`${url}/loader`, '{}', gzip)).status).toBe(400);

    await times(2, () => post(`${url}/folder`, json(mappable())));
    expect(topFrames(backend).at(-1).filename).toBe(
      folderWarning ? 'https://app.test/app.js' : 'src/cart.ts',
    );
    const warnings = await (await fetch(`${url}/warnings`)).json();
    if (folderWarning) expect(warnings[0]).toMatch(folderWarning);
    else expect(warnings).toEqual([]);
  });
});

it("the docs' Worker starts, relays and reports", async () => {
  const { backend, folder } = await setUp();
  const entry = join(folder, 'worker.ts');
  const given = `
    const env = { MAPS: { get: (key) => fetch('https://bucket.test/' + key) } };
    const render = () => { throw new Error('No page'); };`;
  writeFileSync(entry, given + docSample('relay.md', 'worker.ts').replace(/^declare .*/gm, ''));
  const url = await startWorkerd(entry, backend.url);

  expect((await post(`${url}/api/errors`, json(mappable()))).status).toBe(200);
  expect(JSON.stringify(backend.logRecords())).toContain('src/cart.ts');
  expect((await fetch(url)).status).toBe(500);
  await eventually(() => expect(JSON.stringify(backend.logRecords())).toContain('No page'));
});
