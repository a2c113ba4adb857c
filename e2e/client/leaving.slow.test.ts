import { setTimeout as sleep } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { ENGINES, launchEngine, type Engine } from '../support/engines';
import { eventually } from '../support/eventually';
import { startSite } from '../support/site';
import { sdkFiles, sdkScript } from './page';

const GO_BACK = '<script>onload = () => setTimeout(() => history.back(), 100)</script>';

const script = await sdkScript();

describe.each(ENGINES)('%s', (name) => {
  let engine: Engine;
  beforeAll(async () => void (engine = await launchEngine(name)));
  afterAll(() => engine.close());

  async function open() {
    const site = await startSite({ files: { ...sdkFiles(script), '/back': GO_BACK } });
    const asked: string[] = [];
    site.fileFault = (response, path) => {
      asked.push(path);
      if (path === '/dropped') return response.destroy();
      if (path === '/stream') return response.writeHead(200).write('x'.repeat(4096));
      // Longer than a capture is ever held.
      if (path === '/manual') return sleep(1500, false);
      return path === '/pending';
    };
    onTestFinished(site.close);
    await engine.goto(site.url);
    return { site, asked };
  }

  /** The next page sends what this one stored, and then a marker. */
  async function categoriesAfterLeaving(site) {
    await eventually(async () => {
      expect(await engine.evaluate('!globalThis.isFirstPage && !!globalThis.sdk')).toBe(true);
    });
    await engine.evaluate(`sdk.init({ endpoint: '/events' }).flush().then(() => true)`);
    return Object.fromEntries(site.events().map(({ tags, category }) => [tags.kind, category]));
  }

  test.each([
    ['reloads', 'location.reload()'],
    ['leaves for a slow page', `location.href = '/manual'`],
  ])(
    'what fails as the visitor %s is cancelled, and what failed before is not',
    async (_, leave) => {
      const { site, asked } = await open();
      await engine.evaluate(`void (() => {
      globalThis.isFirstPage = true;
      globalThis.report = (kind) => (error) => {
        sessionStorage[kind] = 'failed';
        sdk.captureException(error, { tags: { kind } });
      };
      fetch('/pending').catch(report('fetch'));
      fetch('/stream').then((response) => response.text()).catch(report('body'));
      fetch('/pending?wrapped').catch((cause) => report('wrapped')(new Error('Not saved', { cause })));
    })()`);
      await eventually(() =>
        expect(asked.filter((path) => /pending|stream/.test(path))).toHaveLength(3),
      );
      await engine.evaluate(
        `void fetch('/dropped').catch(report('real')).then(() => { ${leave}; })`,
      );
      const categories = await categoriesAfterLeaving(site);
      // A browser may end the page without ever failing a body that is being read.
      const bodyFailed = await engine.evaluate('!!sessionStorage.body');
      expect(categories).toEqual({
        real: 'network',
        fetch: 'cancelled',
        body: bodyFailed ? 'cancelled' : undefined,
        wrapped: 'cancelled',
      });
    },
  );

  // Chromium's driver turns its cache off, so host-safety.test.ts has a browser of its own for this.
  test.skipIf(name === 'chromium')(
    'listening for that keeps the page in the back/forward cache',
    async () => {
      await open();
      await engine.evaluate(`void (() => {
      onpageshow = ({ persisted }) => (sessionStorage.restored = persisted);
      setTimeout(() => (location.href = '/back'), 100);
    })()`);
      await eventually(async () =>
        expect(await engine.evaluate('sessionStorage.restored')).toBe('true'),
      );
    },
  );
});
