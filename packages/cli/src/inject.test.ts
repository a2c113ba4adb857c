import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { run } from './inject';

test('exits by what it could do', async () => {
  const root = mkdtempSync(join(tmpdir(), 'firebreak-cli-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const print = vi.fn();
  for (const name of ['log', 'warn', 'error'] as const)
    vi.spyOn(console, name).mockImplementation(print);
  const dist = join(root, 'dist');
  const inject = async () =>
    `${await run([dist, '--maps', join(root, 'maps')])} ${print.mock.lastCall}`;

  expect(await run([])).toBe(2);
  expect(await inject()).toMatch(/^2 .*is not a folder/);
  mkdirSync(dist);
  writeFileSync(join(dist, 'app.js'), 'go()');
  expect(await inject()).toMatch(/^1 .*Turn on source maps/);
  writeFileSync(join(dist, 'app.js.map'), '{"version":3,"sources":["a.js"],"mappings":"AAAA"}');
  expect(await inject()).toMatch(/^0 Scripts: 1 stamped/);
  expect(await inject()).toMatch(/^0 .*1 done earlier/);
});
