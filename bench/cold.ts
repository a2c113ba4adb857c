// The example app's failed invoice on a new process and on a warm one, against the last release.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Batch, ErrorReport } from 'firebreak';
import { launchChromium } from '../e2e/support/chromium';
import { startSite } from '../e2e/support/site';
import { median } from './median';
import { buildReleasedServer } from './released';
import { printTable, printTarget } from './report';

const ROUNDS = Number(process.env.ROUNDS ?? 7);
const MAPS = resolve('examples/dashboard/.firebreak/maps');

interface Run {
  cold: number;
  warm: number;
  mapped: ErrorReport;
}

async function crashTheExample(): Promise<ErrorReport> {
  const site = await startSite({ folder: 'examples/dashboard/dist' });
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const isInvoice = (text: string | null): boolean => /reading 'name'/.test(text ?? '');
    const sent = page.waitForRequest((request) => isInvoice(request.postData()));
    await page.goto(site.url);
    await page.click('[name=next-invoice]');
    const { events } = (await sent).postDataJSON() as Batch;
    return events.find((event) => isInvoice(JSON.stringify(event))) as ErrorReport;
  } finally {
    await browser.close();
    await site.close();
  }
}

/** The same maps without the sources' scopes, as the release stored them. */
function copyAsReleased(folder: string): string {
  mkdirSync(folder);
  for (const name of readdirSync(MAPS).filter((file) => file.endsWith('.map'))) {
    const map = JSON.parse(readFileSync(join(MAPS, name), 'utf8'));
    delete map.x_firebreak.scopes;
    writeFileSync(join(folder, name), JSON.stringify(map));
  }
  return folder;
}

mkdirSync('.tmp', { recursive: true });
const root = mkdtempSync(resolve('.tmp/cold-'));
try {
  const input = JSON.stringify(await crashTheExample());
  const olderMaps = copyAsReleased(join(root, 'maps'));
  const sides: [name: string, entry: string, maps: string][] = [
    ['The last release', await buildReleasedServer(join(root, 'released')), olderMaps],
    ['Now', resolve('dist/server.js'), MAPS],
    ["Now, with the last release's maps", resolve('dist/server.js'), olderMaps],
  ];
  const runs = sides.map((): Run[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [at, [, entry, maps]] of sides.entries()) {
      const output = execFileSync(process.execPath, ['bench/cold-process.js', entry, maps], {
        input,
      });
      runs[at]!.push(JSON.parse(String(output)));
    }
  }

  const [released, now, nowOlder] = runs.map(([first]) => first!.mapped);
  assert.equal(now!.exceptions[0]!.diagnosis, 'order.customer is undefined');
  assert.deepEqual(nowOlder, now);
  assert.equal(now!.groupId, released!.groupId);

  const medians = runs.map((side) => [
    median(side.map(({ cold }) => cold)),
    median(side.map(({ warm }) => warm)),
  ]);
  const rows = sides.map(([name], at) => [name, medians[at]![0]!, medians[at]![1]! * 1000]);
  printTable("CPU for the example app's event", ['', 'First, ms', 'Warm, µs'], rows);
  printTarget(
    'first event, against the last release',
    medians[1]![0]! / medians[0]![0]!,
    '<=',
    0.2,
  );
  printTarget(
    'warm event with a diagnosis, against the same',
    medians[1]![1]! / medians[0]![1]!,
    '<=',
    1.25,
  );
} finally {
  rmSync(root, { recursive: true, force: true });
}
