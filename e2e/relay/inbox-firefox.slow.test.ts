import { expect, it, onTestFinished } from 'vitest';
import { cartMap, fullErrorEvent } from '../../packages/server/src/fixtures/batches';
import { launchEngine } from '../support/engines';
import { eventually } from '../support/eventually';
import { proxyTo } from './proxy';
import { mapsFolder, startServe } from './serve';

const env = { FIREBREAK_TOKEN: 'a-token-of-enough-length' };

it('signs in, lists, opens and resolves in Firefox', async () => {
  const serve = await startServe(['--maps', mapsFolder(cartMap)], { env });
  await serve.post([fullErrorEvent()]);
  const firefox = await launchEngine('firefox');
  onTestFinished(firefox.close);
  const sees = (text) =>
    eventually(async () =>
      expect(await firefox.evaluate('document.body.textContent')).toContain(text),
    );

  await firefox.goto(`${await proxyTo(serve.url)}/errors/?token=${env.FIREBREAK_TOKEN}`);
  await sees('1 error');
  await firefox.evaluate("document.querySelector('[data-row]').click()");
  await sees('return cart.items.length;');
  await firefox.evaluate("document.querySelector('.primary').click()");
  await sees('Reopen');
  expect((await serve.read('groups?status=resolved')).total).toBe(1);
});
