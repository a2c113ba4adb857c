import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { press } from '../../maps/press';
import { startServer, type Server } from '../../maps/processes';
import { repoRoot } from '../../support/bundle';
import { eventually } from '../../support/eventually';
import { run } from '../install';
import { open } from './page';
import { copyExample, NEXT, nextBuild, ONCE, QUIET, throwLine } from './project';

/** The files of version 0.1.0's recipe, which uses nothing from `firebreak/next`. */
const RECIPE = {
  'next.config.ts': `export default {
    productionBrowserSourceMaps: true,
    turbopack: { debugIds: true },
    experimental: ${JSON.stringify(ONCE)},
    typescript: { ignoreBuildErrors: true },
  };`,
  'save.ts': `export async function save({ events }) {
    for (const event of events) console.log(JSON.stringify(event));
  }`,
  'app/api/errors/route.ts': `import { createHandler } from 'firebreak/server';
  import { save } from '../../../save';
  export const POST = createHandler({ forward: save });`,
  'instrumentation.ts': `import { createClient } from 'firebreak';
  import { save } from './save';
  const client = createClient({ transport: save, release: '1.4.2' });
  export const onRequestError = async (error, request, context) => {
    client.captureException(error, {
      handled: false,
      tags: { runtime: 'server', method: request.method, route: context.routePath },
    });
    await client.flush(2000);
  };`,
  'app/error.tsx': `'use client';
  import { captureException } from 'firebreak';
  import { DefaultErrorFallback } from 'firebreak/react';
  import { useEffect, useState } from 'react';
  export default function PageError({ error, retry }) {
    const [eventId, setEventId] = useState<string>();
    useEffect(() => {
      setEventId(captureException(error, { source: 'boundary', boundary: 'error.tsx' }));
    }, [error]);
    return <DefaultErrorFallback error={error} eventId={eventId} resetErrorBoundary={retry} />;
  }`,
};
const UNUSED_ROUTES = [
  'actions',
  'api/rates',
  'api/stock',
  'client-only',
  'missing',
  'moved',
  'orders',
];
const UNUSED = [
  'pages',
  'proxy.ts',
  'app/global-error.tsx',
  ...UNUSED_ROUTES.map((route) => `app/${route}`),
];

describe('a set-up by hand, with `firebreak inject`', () => {
  let root: string;
  let server: Server;

  beforeAll(async () => {
    const leftOut = Object.fromEntries(UNUSED.map((name) => [name, null]));
    root = await copyExample('by-hand', { ...RECIPE, ...leftOut });
    await nextBuild(root);
    await run(process.execPath, [join(repoRoot, 'dist/cli.js'), 'inject', '.next/static'], {
      cwd: root,
    });
    const args = [NEXT, 'start', '-H', '127.0.0.1', '-p', '$PORT'];
    server = await startServer(args, root, { ...QUIET, NODE_ENV: 'production' });
  }, 900_000);
  afterAll(async () => {
    await server?.stop();
    if (root) rmSync(root, { recursive: true });
  });

  const errorsAt = (path: string) =>
    (server.output().match(/^\{.*\}$/gm) ?? [])
      .map((line) => JSON.parse(line))
      .filter(({ type, url, tags }) => type === 'error' && (url ?? tags.route).endsWith(path));

  it('maps a crash through its own route handler', async () => {
    const page = await open(`${server.url}/page-error`);
    await press(page, 'Remove the last item');
    await eventually(() => expect(errorsAt('/page-error')).toMatchObject([{ count: 1 }]));
    expect(errorsAt('/page-error')[0].exceptions[0].frames[0]).toMatchObject({
      file: expect.stringMatching(/app\/Basket\.tsx$/),
      line: throwLine('app/Basket.tsx'),
      function: 'Basket',
    });
  });

  it("ties a server error to the browser's report by its digest", async () => {
    await open(`${server.url}/server-error`);
    await eventually(() => expect(errorsAt('/server-error')).toHaveLength(2));
    const [one, other] = errorsAt('/server-error').map(
      ({ exceptions }) => exceptions[0].props.digest,
    );
    expect(one).toMatch(/^\d+/);
    expect(other).toBe(one);
  });
});
