import { expect, it, onTestFinished } from 'vitest';
import { bundle } from '../support/bundle';
import { launchChromium } from '../support/chromium';
import { eventually } from '../support/eventually';
import { htmlPage, startSite } from '../support/site';

const APP = `
  import { init } from 'firebreak';
  import { reactRouter, webVitals } from 'firebreak/plugins';
  import { createRoot } from 'react-dom/client';
  import { createBrowserRouter, RouterProvider } from 'react-router';

  function leaveSlowly() {
    for (const end = Date.now() + 1500; Date.now() < end; );
    router.navigate('/shifty');
  }
  const router = createBrowserRouter([
    { path: '/', element: <h1>Landing</h1> },
    { path: '/slow/:id', element: <button onClick={leaveSlowly}>Slow</button> },
    { path: '/shifty', element: <p>Shifty</p> },
    { path: '/last', element: <p>Last</p> },
  ]);
  init({ endpoint: '/events', plugins: [webVitals(), reactRouter(router)] });
  createRoot(root).render(<RouterProvider router={router} />);

  const seen = new Set();
  for (const type of ['event', 'layout-shift', 'largest-contentful-paint']) {
    new PerformanceObserver((list) => list.getEntries().some((entry) => !entry.hadRecentInput) && seen.add(type)).observe({ type });
  }
  Object.assign(window, { router, seen });`;

it('gives each vital the page that it measured, not the one on show when it is sent', async () => {
  const files = { '/': htmlPage(), '/app.js': await bundle(APP), '/elsewhere': '' };
  const site = await startSite({ files });
  onTestFinished(site.close);
  const browser = await launchChromium();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const idle = () => page.evaluate('new Promise((done) => requestIdleCallback(done))');

  await page.goto(site.url);
  await page.waitForFunction(`seen.has('largest-contentful-paint')`);
  await page.evaluate(`router.navigate('/slow/7')`);
  await page.click('button');
  await page.waitForFunction(`seen.has('event')`);
  // A shift just after a click doesn't count.
  await page.waitForTimeout(700);
  await page.evaluate(`root.style.marginTop = '300px'`);
  await page.waitForFunction(`seen.has('layout-shift')`);
  await idle();
  await page.evaluate(`router.navigate('/last')`);
  await idle();
  await page.goto(`${site.url}/elsewhere`);

  const pages = () =>
    site
      .events('vital')
      .map(({ name, url, tags }) => [name, `${new URL(url).pathname} ${tags.route}`]);
  await eventually(() =>
    expect(Object.fromEntries(pages())).toEqual({
      TTFB: '/ /',
      FCP: '/ /',
      LCP: '/ /',
      INP: '/slow/7 /slow/:id',
      CLS: '/shifty /shifty',
    }),
  );
});
