import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, it } from 'vitest';
import { cartMap, errorEvent } from '../../server/src/fixtures/batches';
import { openTestReceiver } from './fixtures/receiver';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

function heapMegabytes() {
  collectGarbage();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

const long = 'x'.repeat(900_000);
const thrown = (fields) => ({ exceptions: [{ name: 'Error', message: 'boom', ...fields }] });

it.each([
  ['stack', (at) => thrown({ stack: `    at f (https://app.test/script-${at}.js:1:20)\n${long}` })],
  ['script URL', (at) => thrown({ stack: `    at f (https://app.test/${at}${long}.js:1:20)` })],
  ['fingerprint', (at) => ({ fingerprint: [at + long] })],
  [
    "server's message",
    (at) => ({ tags: { side: 'server', twin: `k${at}` }, ...thrown({ message: at + long }) }),
  ],
  ['twin key', (at) => ({ tags: { side: 'server', twin: at + long } })],
  ["browser's twin", (at) => ({ tags: { twin: `k${at}` }, extra: { long } })],
])('keeps little of 40 events that each have a megabyte as their %s', async (_name, fieldsAt) => {
  const { post } = await openTestReceiver({ db: undefined, maps: () => cartMap, print() {} });
  const before = heapMegabytes();
  for (let at = 0; at < 40; at++) expect((await post([errorEvent(fieldsAt(at))])).status).toBe(200);
  expect(heapMegabytes() - before).toBeLessThan(18);
});
