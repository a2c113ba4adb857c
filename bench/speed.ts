import { setTimeout as sleep } from 'node:timers/promises';
import { median } from './median';
import { printTable, printTarget } from './report';
import { contenderScript, launchBrowser, OURS, PEERS, startStage } from './stage';

const ROUNDS = Number(process.env.ROUNDS ?? 7);
/** A peer takes up to 20 s over a storm, and the leads there are wide. */
const STORM_ROUNDS = 3;
const NAMES = process.env.CONTENDERS?.split(',') ?? ['floor', ...OURS, ...PEERS];
const WORKLOADS = {
  first: { title: 'First capture', count: 1, kinds: 1 },
  distinct: { title: '50 distinct errors', count: 50, kinds: 50 },
  storm: { title: '5,000 errors, two alternating', count: 5000, kinds: 2 },
};

type Workload = keyof typeof WORKLOADS;
type Sample = Record<'init' | 'startUp' | 'blocking' | 'total' | 'requests' | 'longTasks', number>;

const browser = await launchBrowser();

async function measure(script: string, workload: Workload): Promise<Sample> {
  const { count, kinds } = WORKLOADS[workload];
  const stage = await startStage(script);
  const page = await browser.newPage();
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  const mainThreadMs = async (): Promise<number> => {
    const { metrics } = await session.send('Performance.getMetrics');
    return (metrics.find(({ name }) => name === 'TaskDuration')?.value ?? NaN) * 1000;
  };

  await page.goto(`${stage.url}/empty`);
  await sleep(100);
  const beforeScript = await mainThreadMs();
  await page.addScriptTag({ url: '/app.js' });
  await sleep(100);
  const init = await page.evaluate<number>('workloads.start()');
  await sleep(400);
  const startUp = (await mainThreadMs()) - beforeScript;
  await page.evaluate(`workloads.prepare(${count}, ${kinds})`);
  await sleep(100);

  stage.requests = 0;
  const before = await mainThreadMs();
  const blocking = await page.evaluate<number>('workloads.capture()');
  await sleep(700);
  await page.evaluate('workloads.hide()');
  for (let seen = -1; seen !== stage.requests; await sleep(300)) seen = stage.requests;
  const total = (await mainThreadMs()) - before;
  const longTasks = await page.evaluate<number>('workloads.longTasksSince()');

  const { requests } = stage;
  await page.close();
  stage.close();
  return { init, startUp, blocking, total, requests, longTasks };
}

const scripts = await Promise.all(
  NAMES.map((name) => contenderScript(name, `import './workloads';`)),
);
const samples: (Sample & { name: string; workload: Workload })[] = [];
for (let round = 0; round < ROUNDS; round++) {
  for (const workload of Object.keys(WORKLOADS) as Workload[]) {
    if (workload === 'storm' && round >= STORM_ROUNDS) continue;
    for (const [index, name] of NAMES.entries()) {
      samples.push({ name, workload, ...(await measure(scripts[index] ?? '', workload)) });
    }
  }
}
await browser.close();

const valuesOf = (name: string, field: keyof Sample, workload?: Workload): number[] =>
  samples
    .filter((sample) => sample.name === name && (!workload || sample.workload === workload))
    .map((sample) => sample[field]);
const medianOf = (...selection: Parameters<typeof valuesOf>): number =>
  median(valuesOf(...selection));

printTable(
  'init',
  ['', 'Blocking, ms', 'With the script and idle work, ms'],
  NAMES.map((name) => [name, medianOf(name, 'init'), medianOf(name, 'startUp')]),
);
for (const [workload, { title }] of Object.entries(WORKLOADS)) {
  const fields = ['blocking', 'total', 'requests'] as const;
  const rows = NAMES.map((name) => [
    name,
    ...fields.map((field) => medianOf(name, field, workload as Workload)),
  ]);
  printTable(title, ['', 'Blocking, ms', 'Total, ms', 'Requests'], rows);
}

/** How many times longer the best peer in this run takes. */
function lead(field: keyof Sample, workload?: Workload, ours = 'firebreak'): number {
  const peers = PEERS.filter((name) => NAMES.includes(name));
  return (
    Math.min(...peers.map((name) => medianOf(name, field, workload))) /
    medianOf(ours, field, workload)
  );
}

printTarget('init, best peer / ours', lead('init'), '>=', 10);
printTarget('eager init, best peer / ours', lead('init', undefined, 'firebreak-eager'), '>=', 2);
printTarget('first capture, blocking, best peer / ours', lead('blocking', 'first'), '>=', 2);
printTarget('first capture, total, best peer / ours', lead('total', 'first'), '>=', 1.2);
printTarget('50 distinct, blocking, best peer / ours', lead('blocking', 'distinct'), '>=', 3);
printTarget('50 distinct, total, best peer / ours', lead('total', 'distinct'), '>=', 1.5);
printTarget('50 distinct, requests', medianOf('firebreak', 'requests', 'distinct'), '<=', 3);
for (const field of ['blocking', 'total'] as const) {
  const overFloor = medianOf('firebreak', field, 'storm') / medianOf('floor', field, 'storm');
  printTarget(`5,000 errors, ${field}, best peer / ours`, lead(field, 'storm'), '>=', 3);
  printTarget(`5,000 errors, ${field}, ours / floor`, overFloor, '<=', 2);
}
printTarget('5,000 errors, requests', medianOf('firebreak', 'requests', 'storm'), '<=', 5);
printTarget(
  'our tasks over 50 ms, in any round',
  Math.max(...valuesOf('firebreak', 'longTasks')),
  '<=',
  0,
);
