import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { discard } from '../support/chromium';
import { htmlPage, startSite } from '../support/site';
import { buildWith, type Setup } from './matrix-app';

const APP = `
  import { addPlugin, flush, init } from 'firebreak';
  import { caughtErrors } from 'firebreak/plugins';
  import React from 'react';
  import { render } from 'render';

  class Boundary extends React.Component {
    static getDerivedStateFromError = () => ({});
    render = () => (this.state ? 'caught' : this.props.children);
  }
  const Throws = ({ value }) => { throw value; };
  const failing = (values) => values.map((value) => <Throws value={value} />);

  let hasThrown = false;
  addEventListener('error', () => (hasThrown = true));
  init({ endpoint: '/events' });
  Object.assign(window, {
    flush,
    watch: () => addPlugin(caughtErrors()),
    caught: (...values) => render(<Boundary>{failing(values)}</Boundary>),
    uncaught: (value) => setTimeout(() => render(failing([value]))),
    async rendered() {
      do await new Promise((resolve) => setTimeout(resolve, 10));
      while (!hasThrown && !document.body.innerText.includes('caught'));
    },
  });`;

/** `caughtErrors` on its own, with no router and no root handlers. */
export function caughtSuite(browser: () => Browser, react: Setup['react']) {
  let app: string;
  let page: Page;
  beforeAll(async () => {
    [app, page] = await Promise.all([
      buildWith(APP, { react, router: 'react-router' }),
      browser().newPage(),
    ]);
  });
  afterAll(() => discard(page));

  async function reportsAfter(steps: string) {
    const site = await startSite({ files: { '/': htmlPage(), '/app.js': app } });
    onTestFinished(site.close);
    await page.goto(site.url);
    await page.evaluate(`(async () => { ${steps}; await rendered(); await flush(); })()`);
    return site.events();
  }
  const messagesAfter = async (steps: string) =>
    (await reportsAfter(steps))
      .map(({ exceptions, count }) => `${exceptions[0].message} ${count}`)
      .sort();

  it('reports all that one boundary catches, text included, but nothing on React 19', async () => {
    expect(await messagesAfter(`watch(); caught(new Error('one'), 'two')`)).toEqual(
      react < 19 ? ['one 1', 'two 1'] : [],
    );
  });

  it('takes no logging for a catch, even while a boundary shows its fallback', async () => {
    const steps = `caught(new Error('earlier')); await rendered(); watch(); console.error(new Error('logged'))`;
    expect(await messagesAfter(steps)).toEqual([]);
  });

  it('puts the console back', async () => {
    const steps = `const { error } = console; watch()(); if (console.error === error) caught('x'); else throw 1`;
    expect(await messagesAfter(steps)).toEqual([]);
  });

  it.skipIf(react === 19)('says that an error which nothing caught broke the page', async () => {
    expect(await reportsAfter(`watch(); uncaught(new Error('x'))`)).toMatchObject([
      { count: 1, handled: false, level: 'fatal', pageBroken: true },
    ]);
  });
}
