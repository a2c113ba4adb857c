import { readFileSync } from 'node:fs';
import { createSymbolicator } from 'firebreak/server';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { launchChromium } from '../support/chromium';
import { bundleWithReact } from './react-versions';

/** The mistake, a version of React that refuses it, its number and what we say about it. */
const CASES = [
  ['objectAsChild', 19, 31, 'as a child (object with keys {price, name})'],
  ['childrenAndHtml', 19, 60, 'both children and dangerouslySetInnerHTML'],
  ['htmlAsString', 19, 61, '{ __html }'],
  ['styleAsString', 19, 62, 'style prop'],
  ['undefinedComponent', 19, 130, 'as a component is undefined'],
  ['childInVoidElement', 19, 137, '<img> cannot have content'],
  ['onlyOfTwo', 17, 143, 'Children.only'],
  ['returnsUndefined', 17, 152, 'returned undefined'],
  ['effectLoop', 19, 185, 'keep causing each other'],
  ['missingLegacyContainer', 17, 200, 'DOM node to render into is missing'],
  ['handlerAsString', 19, 231, 'The onClick prop is of type string'],
  ['missingContainer', 19, 299, 'given to createRoot'],
  ['fewerHooks', 19, 300, 'fewer hooks'],
  ['renderLoop', 19, 301, 'sets state while rendering'],
  ['lazyWithoutDefault', 19, 306, 'resolved to undefined'],
  ['moreHooks', 19, 310, 'more hooks'],
  ['hookInEffect', 19, 321, 'outside the render'],
  ['renderAfterUnmount', 19, 409, 'unmounted'],
  ['differentElement', 19, 418, 'differs from the HTML'],
  ['serverGaveUp', 19, 419, 'server could not finish'],
  ['differentInSuspense', 18, 422, 'inside a Suspense boundary'],
  ['differentInRoot', 18, 423, 'whole root'],
  ['updateBeforeHydration', 18, 424, 'before it had hydrated'],
  ['differentText', 18, 425, 'Text rendered in the browser differs'],
  ['suspendsUrgently', 18, 426, 'urgent update'],
  ['useOfNumber', 19, 438, 'use() was given 7'],
  ['asyncComponent', 19, 482, 'async function'],
  ['recoversOnSecondTry', 19, 520, 'second try succeeded'],
] as const;

const { symbolicate } = createSymbolicator({ maps: () => undefined });
const pages = {};
let browser;

beforeAll(async () => {
  const source = readFileSync(new URL('fixtures/react-errors.jsx', import.meta.url), 'utf8');
  browser = await launchChromium();
  for (const major of [17, 18, 19]) {
    pages[major] = await browser.newPage();
    await pages[major].addScriptTag({ content: await bundleWithReact(major, source) });
  }
});

afterAll(() => browser?.close());

test.each(CASES)('%s in React %d is explained as #%d', async (name, major, code, explanation) => {
  await pages[major].evaluate(`trigger('${name}')`);
  await vi.waitFor(async () => {
    const messages = await pages[major].evaluate(`messages.${name} ?? []`);
    const exceptions = messages.map((message) => ({ name: 'Error', message }));
    const event = await symbolicate({ type: 'error', exceptions } as any);
    expect(event.exceptions.map(({ reactError }) => reactError)).toContainEqual(
      expect.objectContaining({ code, explanation: expect.stringContaining(explanation) }),
    );
  }, 15_000);
});
