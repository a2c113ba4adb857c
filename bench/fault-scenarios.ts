import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import type { BrowserContext, Page } from 'playwright-core';
import type { Stage } from './stage';

const OUTAGE_MS = 3000;

interface Setting {
  stage: Stage;
  context: BrowserContext;
  /** Opens a tab in which the contender has started. */
  open: () => Promise<Page>;
}

/** `errors` is how many `run` reports, each by the page's `report(number, padding?)`. */
export interface Scenario {
  errors: number;
  run: (setting: Setting) => Promise<unknown>;
}

const LEAVE = `location.href = '/elsewhere'`;

const inOneTab = (source: string): Scenario => ({
  errors: 1,
  run: async ({ open }) => (await open()).evaluate(source),
});

/** The outage starts with the contender's first request for the error, however late that is. */
const outage = (answer: (response: ServerResponse) => unknown): Scenario => ({
  errors: 1,
  async run({ stage, open }) {
    const page = await open();
    stage.fault = (response) => {
      stage.fault = answer;
      setTimeout(() => (stage.fault = undefined), OUTAGE_MS);
      answer(response);
    };
    await page.evaluate('report(0)');
  },
});

const offline = (tabs: number, revisit: boolean): Scenario => ({
  errors: tabs,
  async run({ context, open }) {
    const openAll = (): Promise<Page[]> => Promise.all(Array.from({ length: tabs }, open));
    const pages = await openAll();
    await context.setOffline(true);
    await Promise.all(pages.map((page, index) => page.evaluate(`report(${index})`)));
    await sleep(OUTAGE_MS);
    if (revisit) await Promise.all(pages.map((page) => page.close()));
    await context.setOffline(false);
    if (revisit) await openAll();
  },
});

export const SCENARIOS: Record<string, Scenario> = {
  'No fault': inOneTab('report(0)'),
  'Leave in the same tick': inOneTab(`report(0); ${LEAVE}`),
  'Close the tab in the same tick': {
    errors: 1,
    async run({ stage, context }) {
      const opener = await context.newPage();
      await opener.goto(`${stage.url}/elsewhere`);
      const [popup] = await Promise.all([
        opener.waitForEvent('popup'),
        opener.evaluate(`void open('/')`),
      ]);
      await popup.waitForFunction('globalThis.report');
      await sleep(1000);
      await popup.evaluate('setTimeout(() => { report(0); close(); })');
    },
  },
  'Error after the page was hidden': inOneTab(
    `addEventListener('visibilitychange', () => report(0)); ${LEAVE}`,
  ),
  '40 errors of 4 KB, leave, visit again': {
    errors: 40,
    async run({ open }) {
      const page = await open();
      await page.evaluate(`for (let at = 0; at < 40; at++) report(at, 4096); ${LEAVE}`);
      await sleep(2000);
      await open();
    },
  },
  'Offline, then online': offline(1, false),
  'Offline, close, visit again': offline(1, true),
  'The same in two tabs': offline(2, true),
  '503 for 3 s': outage((response) => response.writeHead(503).end()),
  '429, Retry-After in seconds': outage((response) =>
    response.writeHead(429, { 'retry-after': '4' }).end(),
  ),
  '429, Retry-After as a date': outage((response) =>
    response.writeHead(429, { 'retry-after': new Date(Date.now() + 5000).toUTCString() }).end(),
  ),
  'Connection reset': outage((response) => response.socket?.resetAndDestroy()),
  'No answer': outage(() => {}),
  'Tab killed while the endpoint is down': {
    errors: 1,
    async run({ stage, context, open }) {
      const page = await open();
      const session = await context.newCDPSession(page);
      const next = await context.newPage();
      stage.fault = (response) => response.writeHead(503).end();
      await page.evaluate('report(0)');
      await sleep(1000);
      session.send('Page.crash').catch(() => {});
      await page.waitForEvent('crash');
      stage.fault = undefined;
      await next.goto(stage.url);
    },
  },
};
