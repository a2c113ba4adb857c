import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { repoRoot } from '../support/bundle';
import { launchChromium } from '../support/chromium';

const WIDGET = 'src/widgets/RevenueChart.tsx';

test(
  'npm start shows a crash in the minified example as source, and stops on Ctrl-C',
  { timeout: 300_000 },
  async () => {
    // If this fails, something else has the port, which serves as well.
    const squatter = createServer()
      .on('error', () => {})
      .listen(4173, '127.0.0.1');
    const start = spawn('npm', ['start'], {
      cwd: repoRoot,
      detached: true,
      env: { ...process.env, NO_COLOR: '1', NODE_ENV: undefined },
    });
    const closed = once(start, 'close');
    const pressCtrlC = () => process.kill(-start.pid, 'SIGINT');
    let output = '';
    for (const stream of [start.stdout, start.stderr])
      stream.on('data', (text) => (output += text));
    const browser = await launchChromium();
    onTestFinished(async () => {
      if (start.exitCode === null && !start.signalCode) pressCtrlC();
      squatter.close();
      await Promise.all([browser.close(), closed]);
    });

    const addresses = /Example +(\S+)\s+Inbox +(\S+)/;
    await vi.waitFor(() => expect(output).toMatch(addresses), 240_000);
    const [, example, inbox] = addresses.exec(output);
    expect(new URL(example).port).not.toBe('4173');

    const page = await browser.newPage();
    await page.goto(example);
    await page.getByRole('button', { name: 'Crash on render' }).click();
    await page.getByRole('alert').waitFor();
    await page.getByText('Sidama').first().waitFor();
    await page.getByRole('button', { name: 'Try again' }).click();
    await page.getByRole('alert').waitFor({ state: 'detached' });

    const source = readFileSync(join(repoRoot, 'examples/dashboard', WIDGET), 'utf8').split('\n');
    const line = source.findIndex((text) => text.includes('week.days.map')) + 1;
    await vi.waitFor(() => expect(output).toContain(`${WIDGET}:${line}:`), 30_000);
    await vi.waitFor(() => expect(output).toMatch(/RevenueChart < .*Card < .*Overview/));
    expect(output).toContain(source[line - 1].trim());

    await page.goto(inbox);
    await page.getByText('week.days is undefined').first().waitFor();

    pressCtrlC();
    await closed;
    for (const address of [example, inbox]) await expect(fetch(address)).rejects.toThrow();
  },
);
