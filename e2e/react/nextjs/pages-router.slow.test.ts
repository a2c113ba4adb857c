import { rmSync } from 'node:fs';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { press } from '../../maps/press';
import { startServer, type Server } from '../../maps/processes';
import { eventually } from '../../support/eventually';
import { open } from './page';
import { copyExample, NEXT, nextBuild, ONCE, QUIET, readExample } from './project';

const MAPS = 'private/maps';
const CONFIG = `import { withFirebreak } from 'firebreak/next';
export default withFirebreak(
  async () => ({ basePath: '/shop', experimental: ${JSON.stringify(ONCE)}, typescript: { ignoreBuildErrors: true } }),
  { maps: '${MAPS}' },
);`;

describe('the Pages Router alone, under `next start`, with no destination', () => {
  let root: string;
  let server: Server;
  let buildOutput: string;

  beforeAll(async () => {
    root = await copyExample('pages', {
      'next.config.ts': CONFIG,
      app: null,
      'proxy.ts': null,
      'instrumentation-client.ts': readExample('instrumentation-client.ts').replace(
        '/api',
        '/shop/api',
      ),
      'pages/api/errors.ts': "export { apiRoute as default } from 'firebreak/next/server';",
      'pages/legacy/basket.tsx': `${readExample('app/Basket.tsx')}export default Basket;`,
      'queries.ts': "import { QueryClient } from '@tanstack/react-query';\nnew QueryClient();",
    });
    buildOutput = await nextBuild(root);
    const args = [NEXT, 'start', '-H', '127.0.0.1', '-p', '$PORT'];
    server = await startServer(args, root, { ...QUIET, NODE_ENV: 'production' }, '/shop');
  }, 900_000);
  afterAll(async () => {
    await server?.stop();
    if (root) rmSync(root, { recursive: true });
  });

  it('warns once of a library that has no plugin', () => {
    expect(buildOutput.match(/addPlugin\(tanstackQuery/g)).toHaveLength(1);
  });

  it("logs a browser's crash as source, and says how to send it on", async () => {
    const page = await open(`${server.url}/shop/legacy/basket`);
    await press(page, 'Remove the last item');
    await eventually(() => expect(server.output()).toMatch(/at Basket \(.*legacy\/basket\.tsx:7:/));
    expect(server.output().match(/set FIREBREAK_SENTRY/g)).toHaveLength(1);
    await page.getByText('Application error').waitFor();
  });

  it("joins getServerSideProps's error with the error page that the browser shows", async () => {
    await open(`${server.url}/shop/legacy/report`);
    await eventually(() =>
      expect(server.output()).toContain('query timed out" reached the browser'),
    );
    expect(
      server.output().match(/at getServerSideProps \(pages\/legacy\/report\.tsx:2:/g),
    ).toHaveLength(1);
    expect(server.output()).toMatch(/on the server.*\/shop\/legacy\/report/);
    expect(server.output()).not.toContain('500 - Internal Server Error');
  });
});
