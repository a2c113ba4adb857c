import { setTimeout as sleep } from 'node:timers/promises';
import { discard } from '../e2e/support/chromium';
import { SCENARIOS, type Scenario } from './fault-scenarios';
import { printTable, printTarget } from './report';
import { contenderScript, launchBrowser, OURS, PEERS, startStage } from './stage';

/** Long enough for the slowest contender to batch (30 s) and then retry. */
const PATIENCE_MS = 60_000;
const NAMES = process.env.CONTENDERS?.split(',') ?? [...OURS, ...PEERS, 'sentry-offline'];
const PAGE_SCRIPT = `
  contender.start(location.origin);
  globalThis.report = (number, padding = 0) =>
    contender.capture(new Error('marker-' + number + '-end' + ' pad'.repeat(padding / 4)));`;

const browser = await launchBrowser();

/** How many of the scenario's errors the server accepted. `onLoaded` is called once its page is up. */
async function play(
  script: string,
  { errors, run }: Scenario,
  onLoaded: () => void,
): Promise<number> {
  const stage = await startStage(script);
  const context = await browser.newContext();
  await run({
    stage,
    context,
    async open() {
      const page = await context.newPage();
      await page.goto(stage.url);
      await sleep(1000);
      onLoaded();
      return page;
    },
  });
  onLoaded();
  const delivered = (): number => new Set(stage.accepted.join().match(/marker-\d+-end/g)).size;
  const deadline = Date.now() + PATIENCE_MS;
  while (delivered() < errors && Date.now() < deadline) await sleep(200);
  const result = delivered();
  await discard(context);
  stage.close();
  return result;
}

async function failIfStuck(what: string): Promise<never> {
  await sleep(3 * PATIENCE_MS, undefined, { ref: false });
  throw new Error(`The browser stopped answering in ${what}`);
}

const scenarios = Object.entries(SCENARIOS);
const columns: Promise<number[]>[] = [];
// Side by side, since they mostly wait, but started one by one so that they don't compete for the CPU.
for (const name of NAMES) {
  const script = await contenderScript(name, PAGE_SCRIPT);
  const runs: Promise<number>[] = [];
  for (const [title, scenario] of scenarios) {
    await new Promise<void>((onLoaded) => {
      runs.push(Promise.race([play(script, scenario, onLoaded), failIfStuck(`${name}: ${title}`)]));
    });
  }
  columns.push(Promise.all(runs));
}
const results = await Promise.all(columns);
await browser.close();

const rows = scenarios.map(([title, { errors }], index) => [
  title,
  ...results.map((result) => `${result[index]}/${errors}`),
]);
const complete = results.map(
  (result) => scenarios.filter(([, { errors }], index) => result[index] === errors).length,
);
printTable(
  'Errors delivered under faults',
  ['', ...NAMES],
  [...rows, ['Scenarios with nothing lost', ...complete]],
);
for (const [index, name] of NAMES.entries()) {
  if (!name.startsWith('firebreak')) continue;
  printTarget(`scenarios in which ${name} loses nothing`, complete[index]!, '>=', scenarios.length);
}

// Afterwards, since these keep a CPU busy.
await import('./fault-silent');
