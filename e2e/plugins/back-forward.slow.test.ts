import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import * as harness from '../silent/harness';
import { launchEngine, type Engine } from '../support/engines';
import { eventually } from '../support/eventually';

/** Every plugin that needs no library of the app's. */
const PLUGINS = [
  'releaseHealth',
  'webVitals',
  'caughtErrors',
  'requests',
  'resourceErrors',
  'consoleCapture',
  'tabCrashes',
  'freezes',
  'blankScreen',
  'renderInputs',
  'translatedPages',
].map((name) => `plugins.${name}()`);

async function launchChromium(): Promise<Engine> {
  const browser = await harness.launch();
  const page = await browser.newPage();
  return {
    goto: (url) => page.goto(url),
    evaluate: (source) => page.evaluate(source),
    close: () => browser.close(),
  };
}

describe.each(['chromium', 'firefox', 'webkit'] as const)('%s', (name) => {
  let engine: Engine;
  beforeAll(
    async () => void (engine = await (name === 'chromium' ? launchChromium() : launchEngine(name))),
  );
  afterAll(() => engine?.close());

  it('restores a page with every plugin from the back/forward cache, and watches it again', async () => {
    // The pages steer themselves, since a driver loses track of one that is restored.
    const site = await harness.siteWith(`
      ${harness.initWith(PLUGINS.join())}
      onpageshow = async ({ persisted }) => {
        const visits = (sessionStorage.visits = Number(sessionStorage.visits ?? 0) + 1);
        while (!${harness.RECORDS}.length) await new Promise((next) => setTimeout(next, 20));
        await sdk.flush();
        await fetch('/shown/' + persisted).then((response) => response.text());
        if (visits < 3) setTimeout(() => (location.href = '/next?' + visits), 100);
      };`);
    site.files['/next'] =
      '<script>onpageshow = () => setTimeout(() => history.back(), 100)</script>';
    const shown: string[] = [];
    site.fileFault = (_, path) => (path.startsWith('/shown/') && shown.push(path.slice(7)), false);

    await engine.evaluate(`void setTimeout(() => (location.href = '${site.url}'))`);
    await eventually(() => expect(shown).toHaveLength(3));
    expect(shown).toEqual(['false', 'true', 'true']);
    expect(site.events().filter(({ category }) => category === 'tab-crash')).toEqual([]);
  });
});
