import { describe, expect, it } from 'vitest';
import type { Engine } from '../support/engines';
import { eventually } from '../support/eventually';
import { initWith, settle, siteWith } from './harness';

const MIN_MS = 500;

export const blankPlugin = initWith(
  `plugins.blankScreen({ root: '#root', minDurationMs: ${MIN_MS} })`,
);

const fill = (html: string) => `root.innerHTML = \`${html}\`;`;

export function blankSuite(tab: () => Pick<Engine, 'goto' | 'evaluate'>) {
  async function visit(before = '') {
    const site = await siteWith(before + blankPlugin);
    await tab().goto(site.url);
    const blanks = () => site.events().filter(({ category }) => category === 'blank-screen');
    return { site, blanks };
  }

  describe('a blank screen', () => {
    it.each([
      ['an empty root', fill('')],
      ['an empty layout', fill('<main style="height:100vh;background:#eee"><div> </div></main>')],
      [
        'hidden content',
        fill('<p hidden>a</p><p style="visibility:hidden">b</p><p style="opacity:0">c</p>'),
      ],
      ['text for screen readers', fill('<p style="width:1px;height:1px;overflow:hidden">Menu</p>')],
      ['a root that is gone', 'root.remove();'],
    ])('is reported for %s', async (_, source) => {
      const { blanks } = await visit(source);
      await eventually(() => expect(blanks()).toMatchObject([{ pageBroken: true }]));
      expect(blanks()[0].extra).toEqual({ durationMs: MIN_MS });
    });

    it('is reported once, tied to the error before it, and followed by its recovery', async () => {
      const { site, blanks } = await visit();
      await tab().evaluate(
        `void setTimeout(() => { root.innerHTML = ''; throw new Error('cause'); })`,
      );
      await eventually(() => expect(blanks()).toHaveLength(1));
      await settle(tab(), 2 * MIN_MS);
      expect(site.events('recovery')).toEqual([]);
      await tab().evaluate(`void (root.textContent = 'Back')`);
      await eventually(() => expect(site.events('recovery')).toHaveLength(1));

      const [cause, blank, ...others] = site.events();
      expect([blank.extra.errorId, blank.count, others]).toEqual([cause.id, 1, []]);
      const [{ errorId, outcome, durationMs }] = site.events('recovery');
      expect([errorId, outcome]).toEqual([blank.id, 'recovered']);
      expect(durationMs).toBeGreaterThan(MIN_MS);
    });
  });

  describe('no blank screen is reported for', () => {
    it.each([
      ['a canvas', fill('<canvas></canvas>')],
      ['a portal', `${fill('')} portal('A dialog');`],
      ['a spinner', fill('<div style="width:24px;height:24px;border:3px solid"></div>')],
      ['a skeleton', fill('<div style="height:24px;background:#ddd"></div>')],
      [
        'a shadow tree',
        `${fill('<div></div>')} root.firstChild.attachShadow({ mode: 'open' }).append('Text');`,
      ],
      ['text in a root without a box', `${fill('Text')} root.style.display = 'contents';`],
      ['content below the fold', fill('<p style="margin-top:300vh">Text</p>')],
      [
        'short gaps between routes',
        `setInterval(() => (root.innerHTML = root.innerHTML ? '' : '<p>Page</p>'), ${MIN_MS * 0.3});`,
      ],
    ])('%s', async (_, source) => {
      const { site } = await visit(source);
      await settle(tab(), 2.5 * MIN_MS);
      expect(site.events()).toEqual([]);
    });
  });
}
