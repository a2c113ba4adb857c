import { describe, expect, test } from 'vitest';
import { after, before, MAIN, manifest, setUp, VITE } from './fixtures/app';

const OPEN = '<ErrorBoundary name="app" FallbackComponent={GlobalErrorFallback}>';
const CLOSE = '</ErrorBoundary>';
const withMain = (code: string, more = {}) => setUp({ ...VITE, 'src/main.tsx': code, ...more });

test.each(['\n', '\r\n'])('an entry keeps its style, with lines that end in %j', async (eol) => {
  const code = `\uFEFFimport { StrictMode } from "react"
import { createRoot } from "react-dom/client"
import "./index.css" // last
«import { init } from "firebreak/lazy"
import { ErrorBoundary, GlobalErrorFallback, rootErrorHandlers } from "firebreak/react"

init({ endpoint: "/api/errors" })
»
;[a, b].forEach(start)

createRoot(element!«, rootErrorHandlers()»).render(
\t<StrictMode>
\t\t«${OPEN}
\t\t\t»<App
«\t»\t\t\ttitle={\`two
lines\`}
«\t»\t\t/>«
\t\t${CLOSE}»
\t</StrictMode>,
)
`.replaceAll('\n', eol);
  expect((await withMain(before(code))).files['src/main.tsx']).toBe(after(code));
});

test.each([
  `const root = ReactDOM.createRoot(\n  element as HTMLElement«,\n  rootErrorHandlers()»\n);\nroot.render(«${OPEN}»<App />«${CLOSE}»);`,
  `start().then(() => ReactDOM.createRoot(e«, rootErrorHandlers()»).render(«${OPEN}»<></>«${CLOSE}»));`,
  `const app = «${OPEN}»<App />«${CLOSE}»;\nif (a) ReactDOM.hydrateRoot(e, app«, rootErrorHandlers()»);\nelse ReactDOM.createRoot(e«, rootErrorHandlers()»).render(app);`,
  `ReactDOM.createRoot(e, «rootErrorHandlers(»{ onCaughtError }«)»).render(«${OPEN}»<A />«${CLOSE}»);`,
  `ReactDOM.createRoot(e, { identifierPrefix«, ...rootErrorHandlers()» }).render(«${OPEN}»<A />«${CLOSE}»);`,
])('%s', async (code) => {
  const { files, byHand } = await withMain(
    `import ReactDOM from 'react-dom/client';\n${before(code)}`,
  );
  expect(files['src/main.tsx'].split("'/api/errors' });\n")[1]).toBe(after(code));
  expect(byHand).toEqual([]);
});

test('React 17 gets caughtErrors, and names that are taken get others', async () => {
  const code = `import { init } from '@sentry/react';
import { render } from 'react-dom';
import { ErrorBoundary } from 'react-error-boundary';
«import { init as initFirebreak } from 'firebreak/lazy';
import { caughtErrors } from 'firebreak/plugins';
import { ErrorBoundary as FirebreakErrorBoundary, GlobalErrorFallback } from 'firebreak/react';

initFirebreak({ endpoint: '/api/errors', plugins: [caughtErrors()] });
»
init();
render(«<FirebreakErrorBoundary name="app" FallbackComponent={GlobalErrorFallback}>»<ErrorBoundary />«</FirebreakErrorBoundary>», e);
`;
  const { files } = await withMain(before(code), {
    'package.json': manifest('vite build', { react: '^17.0.2' }),
  });
  expect(files['src/main.tsx']).toBe(after(code));
});

test.each([
  [
    'sentry',
    'https://k@s.example/1',
    `transport: sentryTransport({ dsn: 'https://k@s.example/1' })`,
  ],
  ['otlp', 'https://c.example', `import { otlpTransport } from 'firebreak/lazy/otlp';`],
  ['endpoint', 'https://e.example/events', `init({ endpoint: 'https://e.example/events' });`],
])('the destination can be %s', async (kind, address, expected) => {
  const { files } = await setUp(VITE, { destination: { kind, address } });
  expect(files['src/main.tsx']).toContain(expected);
  expect(files['vite.config.ts']).toContain('[firebreak()]');
});

test("the entry is the page's script, and without a page it must be beyond doubt", async () => {
  const two = { ...VITE, 'src/main.tsx': null, 'src/boot.tsx': MAIN, 'src/toast.tsx': MAIN };
  const { files } = await setUp({ ...two, 'index.html': '<script src="/src/boot.tsx">' });
  expect([files['src/boot.tsx'].includes('init('), files['src/toast.tsx']]).toEqual([true, MAIN]);
  expect((await setUp(two)).byHand).toEqual([expect.stringContaining('root was not found')]);
});

test("an init of the app's own stays the only one, and names the plugin's endpoint", async () => {
  const monitor = `import { init } from 'firebreak';\ninit({ endpoint: '/oops' });`;
  const { files } = await withMain(MAIN, { 'src/monitor.ts': monitor });
  expect(files['src/main.tsx']).not.toContain('init(');
  expect(files['vite.config.ts']).toContain(`firebreak({ endpoint: '/oops' })`);
});

describe('libraries', () => {
  const QUERY = `import { QueryClient, QueryClientProvider } from '@tanstack/react-query';\n`;
  const adding = (plugin: string) =>
    `«import { addPlugin } from 'firebreak/lazy';\nimport { ${plugin} } from 'firebreak/plugins';\n»`;
  const EFFECT = '«  useEffect(() => addPlugin(tanstackQuery(client)), [client]);\n»';
  const IN_COMPONENT = `import { useState«, useEffect» } from 'react';\n${QUERY}${adding('tanstackQuery')}`;
  const STORE = `import { configureStore } from '@reduxjs/toolkit';\n«import { reduxErrors } from 'firebreak/plugins';\n»`;

  test('that the entry imports go in the init call', async () => {
    const router = `import { createBrowserRouter } from 'react-router-dom';\nexport default createBrowserRouter([]);`;
    const { files, byHand } = await withMain(
      `import { RouterProvider } from 'react-router-dom';
import routes from '@/router';
import { queryClient as cache } from './api';
${MAIN.replace('<App />', '<RouterProvider router={routes} />')}`,
      {
        'src/router.ts': router,
        'src/api/index.ts': `${QUERY}export const queryClient = new QueryClient();`,
        'src/test-utils.tsx': `${QUERY}export const wrap = () => new QueryClient();`,
      },
    );
    expect(files['src/main.tsx']).toContain(
      '  plugins: [reactRouter(routes), tanstackQuery(cache)],\n',
    );
    expect([files['src/router.ts'], byHand]).toEqual([router, []]);
  });

  test.each([
    `import { createRouter } from '@tanstack/react-router';\n${adding('tanstackRouter')}const router = createRouter({\n  routeTree,\n});\n«addPlugin(tanstackRouter(router));\n»`,
    `${QUERY}${adding('tanstackQuery')}export const client = new QueryClient(); // one\n«addPlugin(tanstackQuery(client));\n»`,
    `${QUERY}${adding('tanstackQuery')}const make = () => new QueryClient();\nconst client = make();\n«addPlugin(tanstackQuery(client));\n»<QueryClientProvider client={client} />;`,
    `${IN_COMPONENT}export function Providers() {\n  const [client] = useState(() => new QueryClient());\n${EFFECT}  return <QueryClientProvider client={client} />;\n}`,
    `${IN_COMPONENT}const get = () => new QueryClient();\nconst Providers = () => {\n  const client = get();\n${EFFECT}  return <QueryClientProvider client={client} />;\n};`,
    `${IN_COMPONENT}use(new QueryClient());\nfunction Providers({ client }) {\n${EFFECT}  return <QueryClientProvider client={client} />;\n}`,
    `import { client } from '@acme/api';\n${IN_COMPONENT}function Providers() {\n${EFFECT}  return <QueryClientProvider client={client} />;\n}`,
    `${STORE}configureStore({\n  reducer,\n«  middleware: (getDefault) => getDefault().concat(reduxErrors()),\n»});`,
    `${STORE}configureStore({ middleware: (all) => all().concat(api.middleware)«.concat(reduxErrors())» });`,
    `${STORE}configureStore({\n  middleware(all) {\n    return all()\n      .prepend(a)«\n      .concat(reduxErrors())»;\n  },\n});`,
    `${STORE}configureStore({ middleware: [thunk«, reduxErrors()»] });`,
  ])('%s', async (code) => {
    const { files, byHand } = await withMain(MAIN, { 'src/data.tsx': before(code) });
    expect([files['src/data.tsx'], byHand]).toEqual([after(code), []]);
  });

  test.each([
    `${QUERY}const App = () => <QueryClientProvider client={new QueryClient()} />;`,
    `${QUERY}function App({ off }) {\n  if (off) return null;\n  const client = new QueryClient();\n  return <QueryClientProvider client={client} />;\n}`,
    `${QUERY}export const make = () => new QueryClient();`,
    `${before(STORE)}configureStore({ reducer, ...more });`,
  ])('%s is left alone', async (code) => {
    const { files, byHand } = await withMain(MAIN, { 'src/data.tsx': code });
    expect(files['src/data.tsx']).toBe(code);
    expect(byHand).toEqual([expect.stringMatching(/^src.data\.tsx: /)]);
  });
});
