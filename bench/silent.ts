import { setTimeout as sleep } from 'node:timers/promises';
import { median } from './median';
import { printTable, printTarget } from './report';
import { bundleScript, launchBrowser, startStage } from './stage';

/** Past the first save and the first report, so that only the steady work is measured. */
const WARM_UP_MS = 7000;
const WINDOW_MS = 20_000;
const WINDOWS = 3;

const pageScript = (plugins: string): string => `
  import { addBreadcrumb, init } from 'firebreak';
  import { blankScreen, freezes, tabCrashes } from 'firebreak/plugins';
  root.innerHTML = '<div><span>Row</span></div>'.repeat(2500);
  init({ endpoint: '/events', plugins: [${plugins}] });
  for (let at = 0; at < 30; at++) addBreadcrumb({ category: 'http', data: { url: '/api/rows/' + at } });`;

const SET_UPS = {
  'No plugin': '',
  'All three': 'tabCrashes(), freezes(), blankScreen({ root })',
};

const browser = await launchBrowser();

/** The share of the time, in percent, for which an idle page's main thread is on the CPU. */
async function idleCost(plugins: string): Promise<number> {
  const stage = await startStage(await bundleScript(pageScript(plugins)));
  const page = await browser.newPage();
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  await page.goto(stage.url);
  await sleep(WARM_UP_MS);

  async function busyMs(): Promise<number> {
    const { metrics } = await session.send('Performance.getMetrics');
    return 1000 * metrics.find(({ name }) => name === 'TaskDuration')!.value;
  }

  const shares: number[] = [];
  while (shares.length < WINDOWS) {
    const before = await busyMs();
    await sleep(WINDOW_MS);
    shares.push((100 * ((await busyMs()) - before)) / WINDOW_MS);
  }
  stage.close();
  return median(shares);
}

const costs = await Promise.all(Object.values(SET_UPS).map(idleCost));
await browser.close();

printTable(
  'An idle page of 5,000 elements, watched for silent failures',
  ['', 'Main thread, %'],
  Object.keys(SET_UPS).map((name, index) => [name, costs[index]!.toFixed(3)]),
);
printTarget('main thread with all three, %', costs[1]!, '<=', 0.1);
