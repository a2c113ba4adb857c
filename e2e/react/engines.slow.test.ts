import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { launchEngine, type Engine } from '../support/engines';
import { eventually } from '../support/eventually';
import { buildReleases, openRelease } from './redeploy';
import { scenarioSuite } from './scenario-suite';

let releases: Awaited<ReturnType<typeof buildReleases>>;
beforeAll(async () => void (releases = await buildReleases()));

// Chromium runs these in versions.slow.test.ts and stale-chunk.slow.test.ts.
describe.each(['firefox', 'webkit'] as const)('%s', (name) => {
  let engine: Engine;
  beforeAll(async () => void (engine = await launchEngine(name)));
  afterAll(() => engine?.close());

  scenarioSuite(() => engine);

  it('reloads once after a deploy', async () => {
    const app = await openRelease(engine, releases.v1);
    onTestFinished(app.site.close);
    app.deploy(releases.v2);
    await app.visit('plain');
    await app.shows('plain v2');
    await eventually(() => expect(app.site.events()).toMatchObject([{ category: 'chunk-load' }]));
    expect(await app.loads()).toBe(2);
  });

  it('loads a chunk on "Try again" after a dropped connection, with no reload', async () => {
    const app = await openRelease(engine, releases.v1);
    onTestFinished(app.site.close);
    // The server drops the connection when reading a file throws.
    const chunk = Object.keys(releases.v1).find((path) => path.includes('Plain'))!;
    Object.defineProperty(app.site.files, chunk, {
      get: () => {
        throw new Error('dropped');
      },
    });
    await app.visit('plain');
    await app.shows('Try again');
    app.deploy(releases.v1);
    await app.tryAgain();
    await app.shows('plain v1');
    expect(await app.loads()).toBe(1);
  });
});
