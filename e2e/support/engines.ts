import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import puppeteer from 'puppeteer-core';
import { vi } from 'vitest';
import { findFirefox } from '../../scripts/browsers';
import { launchChromium } from './chromium';

/** The little that all three drivers can do. `evaluate` awaits an expression and returns its JSON value. */
export interface Engine {
  goto(url: string): Promise<unknown>;
  evaluate(expression: string): Promise<any>;
  close(): Promise<unknown>;
}

export const ENGINES = ['chromium', 'firefox', 'webkit'] as const;

export async function launchEngine(name: (typeof ENGINES)[number]): Promise<Engine> {
  if (name === 'webkit') return launchWebKit();
  const browser =
    name === 'chromium'
      ? await launchChromium()
      : await puppeteer.launch({
          browser: 'firefox',
          executablePath: findFirefox(),
          timeout: 120_000,
        });
  const page: any = await browser.newPage();
  return {
    goto: (url) => page.goto(url),
    evaluate: (expression) => page.evaluate(expression),
    close: () => browser.close(),
  };
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function launchWebKit(): Promise<Engine> {
  const port = await freePort();
  const driver = spawn('xvfb-run', ['-a', 'WebKitWebDriver', `--port=${port}`], {
    detached: true,
    stdio: 'ignore',
  });
  const stopDriver = () => process.kill(-driver.pid!);

  async function command(method: string, path: string, body?: object) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: body && JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit ${path}: ${value.error}: ${value.message}`);
    return value;
  }

  try {
    await vi.waitFor(() => command('GET', '/status'), { timeout: 60_000, interval: 200 });
    const { sessionId } = await command('POST', '/session', { capabilities: {} });
    const session = `/session/${sessionId}`;
    return {
      goto: (url) => command('POST', `${session}/url`, { url }),
      evaluate: (expression) =>
        command('POST', `${session}/execute/sync`, { script: `return (${expression})`, args: [] }),
      close: () => command('DELETE', session).finally(stopDriver),
    };
  } catch (error) {
    stopDriver();
    throw error;
  }
}
