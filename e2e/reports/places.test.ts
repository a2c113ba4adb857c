import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { createSymbolicator, formatReport } from 'firebreak/server';
import { generate } from 'openapi-typescript-codegen';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { createProject, vite } from '../maps/builds';
import { launchChromium } from '../support/chromium';
import { eventually } from '../support/eventually';
import { startSite } from '../support/site';

const API = {
  openapi: '3.0.0',
  info: { title: 'Shop', version: '1' },
  paths: {
    '/api/orders': {
      get: {
        tags: ['Orders'],
        operationId: 'listOrders',
        responses: { 200: { description: 'OK' } },
      },
    },
  },
};

const root = createProject({
  'index.html': '<div id="root"></div><script type="module" src="/src/main.tsx"></script>',
  'src/pages.tsx': `import { Outlet } from '@tanstack/react-router';
import { Outlet as OtherOutlet } from 'react-router';
export function Total({ cart }) {
  return <b>{cart.lines.length}</b>;
}
export function Basket() {
  return <Total cart={window.history.state?.cart ?? {}} />;
}
export function Shell() {
  return <main><Outlet /><OtherOutlet /></main>;
}`,
  'src/orders.ts': `import { OrdersService } from './api';
import { getStock } from './stock-api';
export async function countOrders() {
  const orders = await OrdersService.listOrders();
  return orders.length;
}
export async function countStock() {
  const stock = await getStock();
  return stock.length;
}`,
  'src/stock-api.ts': `// This file was generated from the API's schema.
async function execute(path) {
  const response = await fetch(path);
  if (!response.ok) throw Object.assign(new Error('Request failed'), { response });
  return response.json();
}
export const getStock = async () => [await execute('/api/stock'), await execute('/api/prices')];`,
  'src/main.tsx': `import * as tanstack from '@tanstack/react-router';
import { init } from 'firebreak';
import { rootErrorHandlers } from 'firebreak/react';
import { createRoot } from 'react-dom/client';
import { createHashRouter, RouterProvider } from 'react-router';
import { countOrders, countStock } from './orders';
import { Basket, Shell } from './pages';
init({ endpoint: '/events' });
const render = (app) => createRoot(document.getElementById('root'), rootErrorHandlers()).render(app);
const top = tanstack.createRootRoute({ component: Shell });
const basket = tanstack.createRoute({ getParentRoute: () => top, path: '/', component: Basket });
const cases = {
  tanstack: () => render(<tanstack.RouterProvider router={tanstack.createRouter({ routeTree: top.addChildren([basket]) })} />),
  reactRouter: () => render(<RouterProvider router={createHashRouter([{ path: '/', Component: Basket }])} />),
  countOrders,
  countStock,
};
cases[location.search.slice(1)]();`,
});
let browser;

beforeAll(async () => {
  await generate({ input: API, output: join(root, 'src/api') });
  await vite(root, { options: { checkSetup: false } });
  browser = await launchChromium();
});

afterAll(async () => {
  await browser?.close();
  rmSync(root, { recursive: true });
});

async function reportOf(name: string): Promise<string> {
  const site = await startSite({ folder: join(root, 'dist') });
  const page = await browser.newPage();
  await page.goto(`${site.url}/?${name}`);
  await eventually(() => expect(site.events()).not.toEqual([]));
  await Promise.all([page.close(), site.close()]);
  const { symbolicate } = createSymbolicator({ maps: join(root, '.firebreak/maps') });
  return formatReport(await symbolicate(site.events()[0]));
}

test.each([
  ['tanstack', 'Total < Basket < Shell'],
  ['reactRouter', 'Total < Basket'],
])("under %s, the component path has the app's names and no guess", async (name, path) => {
  const report = await reportOf(name);
  expect(report).toMatch(/^TypeError: cart.lines is undefined\n/);
  expect(report).toContain(`\nComponents\n  ${path}\n`);
});

test("a generated client's failure is placed at the app's own call", async () => {
  expect(await reportOf('countStock')).toMatch(
    /^Error: \/api\/stock → 404\n {2}at countStock \(src\/orders.ts:/,
  );
});

test("where the client's own promises lose that call, its shared function is not blamed", async () => {
  expect(await reportOf('countOrders')).toMatch(
    /^ApiError: GET \/api\/orders → 404.*\n {2}Request: /,
  );
});
