import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, Page } from 'playwright-core';
import { discard } from '../e2e/support/chromium';
import { printTable, printTarget } from './report';
import { contenderScript, launchBrowser, OURS, PEERS, startStage } from './stage';

/** Long enough for the slowest contender to batch (30 s). */
const PATIENCE_MS = 45_000;
const NAMES = process.env.CONTENDERS?.split(',') ?? [...OURS, ...PEERS];

const START = `root.textContent = 'Shown'; contender.start(location.origin);`;
const OUR_PLUGINS = `
  import { addPlugin } from 'firebreak';
  import { blankScreen, freezes, tabCrashes } from 'firebreak/plugins';
  [tabCrashes(), freezes(), blankScreen({ root })].forEach(addPlugin);`;

interface SilentFailure {
  /** Words that any report of it would have. */
  words: RegExp;
  run: (page: Page, context: BrowserContext) => Promise<unknown>;
}

async function crashAndReturn(page: Page, context: BrowserContext): Promise<void> {
  const url = page.url();
  const crashed = page.waitForEvent('crash');
  (await context.newCDPSession(page)).send('Page.crash').catch(() => {});
  await crashed;
  await (await context.newPage()).goto(url);
}

const FAILURES: Record<string, SilentFailure> = {
  'The tab crashes, visit again': { words: /crash|out of memory|\boom\b/i, run: crashAndReturn },
  'The page freezes for 6 s': {
    words: /freeze|froze|unresponsive|long.?(task|animation)|\banr\b/i,
    run: (page) =>
      page.evaluate(
        'setTimeout(() => { for (const end = Date.now() + 6000; Date.now() < end; ); })',
      ),
  },
  'The page goes blank': {
    words: /blank.?(screen|page)|white.?screen/i,
    run: (page) => page.evaluate(`root.textContent = ''`),
  },
};

/** Some contenders send counters of zero with every page view. */
const withoutZeroCounts = (body: string): string => body.replace(/"\w+":\{"count":0\}/g, '');

const browser = await launchBrowser();

async function isReported(script: string, { words, run }: SilentFailure): Promise<boolean> {
  const stage = await startStage(script);
  const context = await browser.newContext();
  const page = await context.newPage();
  await page.goto(stage.url);
  await sleep(2000);
  stage.accepted.length = 0;
  await run(page, context);
  const hasArrived = (): boolean => words.test(withoutZeroCounts(stage.accepted.join()));
  const deadline = Date.now() + PATIENCE_MS;
  while (!hasArrived() && Date.now() < deadline) await sleep(200);
  const result = hasArrived();
  await discard(context);
  stage.close();
  return result;
}

// Side by side, since they mostly wait, but started apart so that the freezes don't overlap.
const results = await Promise.all(
  NAMES.map(async (name, index) => {
    await sleep(index * 7000);
    const more = name.startsWith('firebreak') ? OUR_PLUGINS : '';
    const script = await contenderScript(name, START + more);
    return Promise.all(Object.values(FAILURES).map((failure) => isReported(script, failure)));
  }),
);
await browser.close();

const titles = Object.keys(FAILURES);
printTable(
  'Failures that throw nothing',
  ['', ...NAMES],
  titles.map((title, row) => [title, ...results.map((result) => (result[row] ? '1/1' : '0/1'))]),
);
for (const [index, name] of NAMES.entries()) {
  if (!name.startsWith('firebreak')) continue;
  const reported = results[index]!.filter(Boolean).length;
  printTarget(`silent failures that ${name} reports`, reported, '>=', titles.length);
}
