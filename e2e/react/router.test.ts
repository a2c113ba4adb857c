import { expect, it, onTestFinished } from 'vitest';
import { bundle } from '../support/bundle';
import { launchChromium } from '../support/chromium';
import { htmlPage, startSite } from '../support/site';

const APP = `
  import { flush, init } from 'firebreak';
  import { rootErrorHandlers, routerErrorHandler } from 'firebreak/react';
  import { createRoot } from 'react-dom/client';
  import { createBrowserRouter, RouterProvider } from 'react-router';

  init({ endpoint: '/events' });
  window.flush = flush;
  function Page() { throw new Error('boom'); }
  const router = createBrowserRouter([{ path: '/', Component: Page, errorElement: 'failed' }]);
  createRoot(root, rootErrorHandlers()).render(<RouterProvider router={router} onError={routerErrorHandler()} />);`;

it("gives one report for a route's render error, which both the root and the router hear", async () => {
  const site = await startSite({ files: { '/': htmlPage(), '/app.js': await bundle(APP) } });
  onTestFinished(site.close);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());

  const page = await browser.newPage();
  await page.goto(site.url);
  await page.getByText('failed').waitFor();
  await page.evaluate('flush()');
  expect(site.events()).toMatchObject([
    { count: 1, tags: { route: '/' }, componentStack: expect.any(String) },
  ]);
});
