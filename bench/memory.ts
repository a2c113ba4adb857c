import { printTable, printTarget } from './report';
import { contenderScript, launchBrowser, startStage } from './stage';

const browser = await launchBrowser();
const stage = await startStage(await contenderScript('firebreak'));
const page = await browser.newPage();
const session = await page.context().newCDPSession(page);
await page.goto(stage.url);
const engineLoaded = page.waitForEvent('requestfinished', (request) =>
  request.url().includes('lazy-engine'),
);
await page.evaluate('contender.start(location.origin)');
await engineLoaded;
await page.context().setOffline(true);

/** Captures in bursts with idle time between them, as a page that keeps failing would. */
async function heapAfter(from: number, to: number): Promise<number> {
  await page.evaluate(`(async () => {
    for (let at = ${from}; at < ${to}; at++) {
      contender.capture(new Error('Item ' + at + ' failed'));
      if (at % 1000 === 999) await new Promise((resolve) => setTimeout(resolve, 100));
    }
    await new Promise((resolve) => setTimeout(resolve, 1000));
  })()`);
  await session.send('HeapProfiler.collectGarbage');
  return (await session.send('Runtime.getHeapUsage')).usedSize / 1e6;
}

const early = await heapAfter(0, 10_000);
const late = await heapAfter(10_000, 100_000);
await browser.close();
stage.close();

printTable(
  'Heap while offline',
  ['Distinct errors', 'MB'],
  [
    [10_000, early],
    [100_000, late],
  ],
);
printTarget('growth, MB', late - early, '<=', 1);
