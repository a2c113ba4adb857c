import { median } from './median';
import { printTable, printTarget } from './report';
import { bundleScript, launchBrowser, startStage } from './stage';

const WARM_UP = 20;
const ROUNDS = 201;

type Times = Record<'mount' | 'update', number>;

const browser = await launchBrowser();
const stage = await startStage(await bundleScript(`import './boundary-tree';`));
const samples: Record<'firebreak' | 'peer', Times[]> = { firebreak: [], peer: [] };
const page = await browser.newPage();
await page.goto(stage.url);
for (let round = -WARM_UP; round < ROUNDS; round++) {
  // Who goes first alternates, so that neither always pays for the other's garbage.
  for (const name of round % 2
    ? (['firebreak', 'peer'] as const)
    : (['peer', 'firebreak'] as const)) {
    const times = await page.evaluate<Times>(`mountAndUpdate('${name}')`);
    if (round >= 0) samples[name].push(times);
  }
}
await browser.close();
stage.close();

const rows = (['mount', 'update'] as const).map((phase): [string, number, number] => [
  phase,
  median(samples.firebreak.map((times) => times[phase])),
  median(samples.peer.map((times) => times[phase])),
]);
printTable('1,000 healthy boundaries', ['', 'firebreak, ms', 'react-error-boundary, ms'], rows);
for (const [phase, ours, theirs] of rows)
  printTarget(`${phase}, ours / theirs`, ours / theirs, '<=', 1.2);
