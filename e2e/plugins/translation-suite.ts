import type { Browser } from 'playwright-core';
import { beforeAll, expect, it, onTestFinished } from 'vitest';
import { buildWith, type Setup } from '../react/matrix-app';
import { htmlPage, startSite } from '../support/site';

export function translationSuite(browser: () => Browser, react: Setup['react']) {
  let script: string;
  beforeAll(async () => {
    script = await buildWith(`import '${import.meta.dirname}/fixtures/checkout';`, {
      react,
      router: 'react-router',
    });
  });

  async function open() {
    const site = await startSite({ files: { '/': htmlPage(), '/app.js': script } });
    const page = await browser().newPage();
    onTestFinished(async () => void (await page.close(), await site.close()));
    await page.goto(site.url);
    await page.fill('input', 'half-written');
    /** Runs `code`, and gives the text of each block once React has acted on it. */
    const textsAfter = (code: string) =>
      page.evaluate<
        string[]
      >(`${code}; new Promise((done) => requestAnimationFrame(() => setTimeout(done, 20)))
        .then(() => [...root.querySelectorAll('form > *')].map((block) => block.textContent))`);
    return { site, page, textsAfter };
  }

  it.each(['chrome', 'chromeJoining', 'edge'])(
    'goes on, with current text, under %s',
    async (way) => {
      const { site, page, textsAfter } = await open();
      await page.evaluate('void protect()');
      const translate = `translators.${way}()`;
      const translated = [
        'OPTIONAL MESSAGE ',
        'SEND',
        'TOTAL: 5 EUROS',
        'FOR ADA ONLY',
        '5',
        'READY 5',
        'THANKS A LOT',
      ];
      expect(await textsAfter(translate)).toEqual(translated);

      const updated = await textsAfter(
        `update({ busy: true, price: 7, note: false, buyer: 'bo' })`,
      );
      expect(updated.join('|').toLowerCase()).toBe(
        'message sending|…send|total: 7 euros|for bo only|7|wait|thanks a lot',
      );
      // What React did not touch keeps its translation.
      expect(updated.at(-1)).toBe('THANKS A LOT');

      await textsAfter(translate);
      const again = await textsAfter(`update({ busy: false, price: 9, note: true, buyer: 'cy' })`);
      expect(again.join('|').toLowerCase()).toBe(
        'optional message |send|total: 9 euros|for cy only|9|ready 9|thanks a lot',
      );
      expect(await page.evaluate('document.activeElement.value')).toBe('half-written');
      await page.evaluate('flush()');
      expect(site.events()).toEqual([]);
    },
  );

  it('crashes without the plugin', async () => {
    const { page, textsAfter } = await open();
    await textsAfter('translators.chrome()');
    await textsAfter('update({ busy: true })');
    expect(await page.textContent('#root')).toBe('crashed');
  });

  it('takes over a page that is translated already', async () => {
    const { textsAfter } = await open();
    await textsAfter('translators.chrome()');
    await textsAfter('protect()');
    expect(await textsAfter('update({ busy: true, price: 7 })')).toContain('total: 7 euros');
  });

  it('patches only from the translation until it is removed, and hides no other misuse', async () => {
    const { page, textsAfter } = await open();
    const isNative = () =>
      page.evaluate(`[root.removeChild === natives[0], root.insertBefore === natives[1]]`);
    await page.evaluate('void (natives = [root.removeChild, root.insertBefore])');
    await textsAfter('remove = protect(); update({ busy: true })');
    expect(await isNative()).toEqual([true, true]);
    await textsAfter('translators.edge()');
    expect(await isNative()).toEqual([false, false]);
    await expect(page.evaluate('root.removeChild(document.head)')).rejects.toThrow('not a child');
    await page.evaluate('remove()');
    expect(await isNative()).toEqual([true, true]);
  });
}
