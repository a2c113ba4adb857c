import { describe, expect, test } from 'vitest';
import { after, before, manifest, setUp } from './fixtures/app';

const SENTRY = { destination: { kind: 'sentry', address: 'https://k@s.example/1' } };

describe('Next.js', () => {
  const NEXT = {
    'package.json': manifest('next build', { next: '16.0.0' }),
    'tsconfig.json': '{}',
    'src/app/layout.tsx': `import "./globals.css";`,
  };
  const added = ({ files }, given = NEXT) =>
    Object.keys(files)
      .filter((name) => !(name in given))
      .sort();

  test('the App Router gets its six files, in its own style', async () => {
    const result = await setUp(NEXT);
    expect(added(result)).toEqual([
      '.gitignore',
      'next.config.mjs',
      'src/app/api/errors/route.ts',
      'src/app/error.tsx',
      'src/app/global-error.tsx',
      'src/instrumentation-client.ts',
      'src/instrumentation.ts',
    ]);
    expect(result.files['src/instrumentation-client.ts']).toBe(
      'import { init } from "firebreak/lazy";\n\ninit({ endpoint: "/api/errors" });\n',
    );
  });

  test('the Pages Router gets its own, in JavaScript', async () => {
    const given = { 'package.json': NEXT['package.json'], 'pages/index.js': '' };
    expect(added(await setUp(given), given)).toEqual([
      '.gitignore',
      'instrumentation-client.js',
      'instrumentation.js',
      'next.config.mjs',
      'pages/_error.js',
      'pages/api/errors.js',
    ]);
  });

  const WITH = `«import { withFirebreak } from "firebreak/next";\n\n»`;
  const HOOK = `"use client";\n«\nimport { useErrorReport } from "firebreak/next/client";\n»\n`;
  test.each([
    ['next.config.ts', `${WITH}export default «withFirebreak(»withIntl(config)«)»;`],
    ['next.config.mjs', `${WITH}export default «withFirebreak(»async function (phase) {}«);»`],
    [
      'next.config.js',
      `«const { withFirebreak } = require("firebreak/next");\n\n»module.exports = «withFirebreak(»(phase) => ({})«)»;`,
    ],
    [
      'src/app/error.tsx',
      `${HOOK}export default function Error({ error, reset }: Props) {\n«  useErrorReport(error);\n»  return null;\n}`,
    ],
    [
      'src/app/shop/error.tsx',
      `${HOOK}const Page = (props) => {\n«  useErrorReport(props.error);\n»  return null;\n};\nexport default Page;`,
    ],
    [
      'src/instrumentation-client.ts',
      `«import { init } from "firebreak/lazy";\n\ninit({ endpoint: "/api/errors" });\n\n»start();`,
    ],
    [
      'src/instrumentation.ts',
      `import "a";\n«import { register as registerFirebreak } from "firebreak/next/server";\n»export async function register() {\n«  registerFirebreak();\n»  await start();\n}\n«\nexport { onRequestError } from "firebreak/next/server";\n»`,
    ],
  ])('an existing %s is edited', async (name, code) => {
    const { files, byHand } = await setUp({ ...NEXT, [name]: before(code) });
    expect([files[name], byHand]).toEqual([after(code), []]);
  });

  test.each([
    ['src/instrumentation.ts', 'export const onRequestError = Sentry.captureRequestError;'],
    ['src/app/error.tsx', `'use client';\nexport default function Page() {\n  return null;\n}`],
  ])('%s with %s is left alone', async (name, code) => {
    const { files, byHand } = await setUp({ ...NEXT, [name]: code });
    expect([files[name], byHand.length]).toEqual([code, 1]);
  });

  test('a backend is reached through the server, which has the maps', async () => {
    const { files } = await setUp(NEXT, SENTRY);
    expect(files['src/firebreak.server.ts']).toContain('forward: sentryTransport({ dsn: "https');
    expect(files['src/app/api/errors/route.ts']).toContain('"../../../firebreak.server"');
    expect(files['src/instrumentation.ts']).toContain('"./firebreak.server"');
  });

  test('the endpoint follows basePath, and a static export gets no server files', async () => {
    const based = await setUp({
      ...NEXT,
      'next.config.ts': `export default { basePath: '/shop' }`,
    });
    expect(based.files['src/instrumentation-client.ts']).toContain('"/shop/api/errors"');
    const config = { 'next.config.ts': `export default { output: 'export' }` };
    const exported = await setUp({ ...NEXT, ...config }, SENTRY);
    expect(added(exported).join()).not.toMatch(/route|server|instrumentation\.ts/);
    expect(exported.files['src/instrumentation-client.ts']).toContain('sentryTransport(');
  });

  test('a route that is taken and a version that is too old are refused', async () => {
    const taken = { ...NEXT, 'src/app/api/errors/route.ts': 'export const GET = a;' };
    await expect(setUp(taken)).rejects.toThrow('Choose another with --endpoint');
    const { files } = await setUp(taken, { destination: { kind: 'endpoint', address: '/oops' } });
    expect(files['src/app/oops/route.ts']).toContain('POST');
    const old = { ...NEXT, 'package.json': manifest('next build', { next: '^14.2' }) };
    await expect(setUp(old)).rejects.toThrow(
      'needs Next.js 15.4.1 or later, and the app has 14.2.0',
    );
  });
});

describe("React Router's framework mode", () => {
  const ROUTER = {
    'package.json': manifest('react-router build', {
      '@react-router/dev': '7',
      'react-router': '^7.12.0',
    }),
    'vite.config.js': 'export default { plugins: [reactRouter()] };',
    'app/routes.js': `import { index } from '@react-router/dev/routes';\nexport default [index('home.jsx')];`,
    'app/entry.server.jsx': 'export default render;\n',
  };

  test('gets both entries and a route', async () => {
    const { files, byHand } = await setUp(ROUTER);
    expect(byHand).toEqual([]);
    expect(files['app/entry.client.jsx']).toMatch(
      /init\([^]*<HydratedRouter onError={routerErrorHandler\(\)} \/>[^]*app, rootErrorHandlers\(\)/,
    );
    expect(files['app/entry.server.jsx']).toContain(`export { handleError } from 'firebreak/`);
    expect(files['app/routes.js']).toBe(
      `import { index, route } from '@react-router/dev/routes';\nexport default [index('home.jsx'), route('api/errors', 'routes/api.errors.js')];`,
    );
  });

  test('file routes need no listing', async () => {
    const routes = `import { flatRoutes } from '@react-router/fs-routes';\nexport default flatRoutes();`;
    const { files, byHand } = await setUp({ ...ROUTER, 'app/routes.js': routes }, SENTRY);
    expect([files['app/routes.js'], byHand]).toEqual([routes, []]);
    expect(files['app/routes/api.errors.js']).toBe(
      `export { action } from '../firebreak.server';\n`,
    );
  });

  test('without a server, only the browser is set up', async () => {
    const spa = { ...ROUTER, 'react-router.config.js': 'export default { ssr: false };' };
    const { files } = await setUp(spa);
    expect(files).toMatchObject({ 'app/routes.js': ROUTER['app/routes.js'] });
    expect(files['app/entry.client.jsx']).toContain('init(');
  });
});
