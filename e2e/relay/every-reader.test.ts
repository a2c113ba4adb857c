import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { createHandler, jsonLines, webhook } from 'firebreak/server';
import { expect, it, onTestFinished } from 'vitest';
import { batchOf, postOf } from '../../packages/server/src/fixtures/batches';
import { createProject, vite } from '../maps/builds';
import { launchChromium } from '../support/chromium';
import { eventually } from '../support/eventually';
import { startSite } from '../support/site';
import { listen, startBackend } from './backend';
import { finishCli, startServe } from './serve';

const APP = `
import { init } from 'firebreak';
import { renderInputs } from 'firebreak/plugins';
import { ErrorBoundary } from 'firebreak/react';
import { useEffect, useLayoutEffect, useState } from 'react';
import { createRoot } from 'react-dom/client';

init({ endpoint: '/events', plugins: [renderInputs()] });

function Invoice({ order }) {
  return <p>{order.customer.name}</p>;
}

const icons = { paid: () => <b>Paid</b> };

function Badge({ paymentState }) {
  const Icon = icons[paymentState];
  return <Icon />;
}

function Clock({ loops }) {
  const [ticks, setTicks] = useState(0);
  useLayoutEffect(() => {
    if (loops) setTicks(ticks + 1);
  });
  return <p>{ticks}</p>;
}

function Chart({ isOutdated }) {
  if (isOutdated) throw new TypeError('Failed to fetch dynamically imported module: /assets/chart.js');
  return <p>Chart</p>;
}

function Shop() {
  const [broken, setBroken] = useState('');
  useEffect(() => void Object.assign(window, { setBroken }), []);
  return (
    <>
      <ErrorBoundary name="invoice"><Invoice order={broken === 'invoice' ? {} : { customer: { name: 'A' } }} /></ErrorBoundary>
      <ErrorBoundary name="badge"><Badge paymentState={broken === 'badge' ? 'overdue' : 'paid'} /></ErrorBoundary>
      <ErrorBoundary name="clock"><Clock loops={broken === 'clock'} /></ErrorBoundary>
      <ErrorBoundary name="chart"><Chart isOutdated={broken === 'chart'} /></ErrorBoundary>
    </>
  );
}

createRoot(document.getElementById('root')).render(<Shop />);
`;

/** By boundary: how the title starts, and what else the person on call must be shown. */
const EXPECTED = {
  invoice: ['order.customer is undefined', 'Invoice', 'order.customer'],
  badge: ['What was rendered as a component is undefined', 'Badge', 'paymentState'],
  clock: [/update/i, 'Clock'],
  chart: ['Failed to fetch dynamically imported module', 'Chart', 'isOutdated', /deploy/],
};

async function crashInChromium(browser, folder) {
  const site = await startSite({ folder });
  onTestFinished(site.close);
  const page = await browser.newPage();
  await page.goto(site.url);
  await page.waitForFunction('window.setBroken');
  for (const [index, name] of Object.keys(EXPECTED).entries()) {
    await page.evaluate(`setBroken('${name}')`);
    await eventually(() => expect(site.events()).toHaveLength(index + 1));
  }
  return site.events();
}

it('tells every reader why a minified app failed', async () => {
  const root = createProject({
    'index.html':
      '<!doctype html><div id="root"></div><script type="module" src="/src/main.jsx"></script>',
    'src/main.jsx': APP,
  });
  onTestFinished(() => rmSync(root, { recursive: true }));
  const [browser] = await Promise.all([launchChromium(), vite(root)]);
  onTestFinished(() => browser.close());
  const events = await crashInChromium(browser, join(root, 'dist'));

  const [alerts, lines, batches] = [[], [], []];
  const hook = await listen(async (request, response) =>
    response.end(void alerts.push(await json(request))),
  );
  const [maps, backend, inbox] = [
    join(root, '.firebreak/maps'),
    await startBackend(),
    await browser.newPage(),
  ];
  const serve = await startServe([
    '--maps',
    maps,
    '--sentry',
    backend.dsn,
    '--otlp',
    backend.url,
    '--webhook',
    hook,
  ]);
  const write = (line) => lines.push(JSON.parse(line));
  const relay = createHandler({
    maps,
    forward: [jsonLines({ write }), webhook({ url: hook }), (batch) => void batches.push(batch)],
  });

  for (const [index, event] of events.entries()) {
    const [title, component, ...others] = EXPECTED[event.boundary];
    serve.stdout = '';
    // A busy machine may be told to try again while the map loads.
    await eventually(async () => expect((await serve.post([event])).status).toBe(200));
    await eventually(async () => expect((await relay(postOf(batchOf([event])))).status).toBe(200));
    await inbox.goto(`${serve.url}/#/error?event=${event.id}`);
    await inbox.getByText(event.id).waitFor();
    await eventually(() => expect(alerts).toHaveLength(2 * (index + 1)));

    const [mapped] = batches[index].events;
    const [{ diagnosis, reactError, message }] = mapped.exceptions;
    const { exception, tags, contexts } = backend.sentryEvents()[index];
    const record = backend.logRecords()[index];
    const thrown = exception.values.at(-1).value;
    // Source code is left out, since it has every name in it. Each reader's title comes first.
    const readers = {
      terminal: serve.stdout.trim().split(/^ +at /m)[0],
      inbox: (await inbox.locator('.why, .why + .facts, .hint').allInnerTexts()).join('\n'),
      markdown: (await finishCli(['show', event.id, '--from', serve.url])).output
        .split('```text\n')
        .slice(1)
        .filter((block) => !/^> +\d+ \|/m.test(block))
        .join('\n'),
      'one alert': alerts.at(-1).alert.lines.join('\n'),
      'the other alert': alerts.at(-2).alert.lines.join('\n'),
      sentry: `${thrown}\n${JSON.stringify({ tags, contexts })}`,
      otlp: `${record.body.stringValue}\n${JSON.stringify(record.attributes.filter(({ key }) => !/stack/.test(key)))}`,
      'JSON lines': `${lines[index].message}\n${JSON.stringify(lines[index].firebreak)}`,
      "a team's function": [
        diagnosis ?? reactError?.explanation ?? message,
        mapped.component,
        mapped.hint,
        JSON.stringify(mapped.inputs),
      ].join('\n'),
    };
    for (const [reader, text] of Object.entries(readers)) {
      const where = `${event.boundary}, in ${reader}`;
      const [first, ...rest] = text.split('\n');
      expect.soft(first, where).toMatch(title);
      expect.soft(first, where).not.toContain('Minified');
      for (const words of [component, ...others])
        expect.soft(rest.join('\n'), where).toMatch(words);
    }
  }
});
