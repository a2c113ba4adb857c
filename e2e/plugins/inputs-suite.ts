import type { Browser } from 'playwright-core';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { buildWith, type Setup } from '../react/matrix-app';
import { eventually } from '../support/eventually';
import { htmlPage, startSite } from '../support/site';

export function inputsSuite(browser: () => Browser, react: Setup['react']) {
  let script: string;
  beforeAll(async () => {
    script = await buildWith(`import '${import.meta.dirname}/fixtures/inputs';`, {
      react,
      router: 'react-router',
    });
  });

  async function inputsOf(scenario: string) {
    const site = await startSite({ files: { '/': htmlPage(), '/app.js': script } });
    const page = await browser().newPage();
    onTestFinished(async () => void (await page.close(), await site.close()));
    await page.goto(`${site.url}/?scenario=${scenario}`);
    await eventually(() => expect(site.events()).toHaveLength(1));
    expect(JSON.stringify(site.events())).not.toMatch(/private/i);
    expect(await page.evaluate('window.ranGetter')).toBeUndefined();
    return site.events()[0].inputs;
  }

  const ways = ['invoice', 'invoice&lazy', ...(react === 19 ? ['otherBoundary'] : [])];
  it.each(ways)('says what a prop is and what it was: %s', async (scenario) => {
    expect(await inputsOf(scenario)).toEqual({
      props: { invoice: 'object', 'invoice.lines': 'null' },
      changed: { 'props.invoice.lines': 'array(3)' },
    });
  });

  it('shows a value that `keep` names, for an element type that is undefined', async () => {
    expect(await inputsOf('badge')).toEqual({
      props: { status: '"void"' },
      changed: { 'props.status': '"paid"' },
    });
  });

  it('describes hooks and context', async () => {
    expect(await inputsOf('context')).toEqual({
      state: { '#1': 'object', '#1.title': 'string(4)' },
      context: { Session: 'object', 'Session.user': 'undefined' },
      changed: { 'context.Session.user': 'object' },
    });
  });

  it("describes a class that fails on mount, with a list's odd item", async () => {
    expect(await inputsOf('classOnMount')).toEqual({
      props: {
        lines: 'array(3)',
        'lines[0]': 'object',
        'lines[0].sku': 'string(7)',
        'lines[2]': 'object',
        'lines[2].sku': 'null',
      },
      state: { items: 'null', open: 'boolean' },
    });
  });

  it('sends no key that is data, runs no getter, and stays small', async () => {
    const { props } = await inputsOf('hostile');
    expect(props).toMatchObject({
      'byEmail.*': 'object',
      'byName.*': 'number',
      'account.token': 'null',
      'account.balance': 'getter',
      huge: 'array(1000000)',
      node: 'DOM object',
      children: 'element',
    });
    expect(JSON.stringify(props).length).toBeLessThan(1000);
  });

  it.each(['effect', 'invoice&off'])('sends none for %s', async (scenario) => {
    expect(await inputsOf(scenario)).toBeUndefined();
  });
}
