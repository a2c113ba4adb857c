import { expect, test } from 'vitest';
import { gzippedChunks, gzippedSize } from '../support/size';

const from = (entry: string, names = '*') => `export ${names} from 'firebreak${entry}';`;
const plugin = (name: string) => from('/plugins', `{ ${name} }`);
const boundary = from('/react', '{ ErrorBoundary }');

test.each([
  [from('', '{ init, captureException }') + boundary, 17_200],
  [boundary, 2900],
  [from('', '{ captureException }'), 450],
  [from(''), 15_450],
  [from('/react'), 7200],
  [plugin('reactRouter'), 599],
  [plugin('tanstackRouter'), 599],
  [plugin('tanstackQuery'), 599],
  [plugin('caughtErrors'), 1300],
  [plugin('requests'), 1250],
  [plugin('tabCrashes'), 1200],
  [plugin('freezes'), 1200],
  [plugin('blankScreen'), 1200],
  [plugin('webVitals'), 3900],
  [plugin('releaseHealth'), 550],
  [plugin('consoleCapture'), 750],
  [plugin('resourceErrors'), 750],
  [from('/sentry'), 8400],
  [from('/otlp'), 5500],
])('%s stays within %i bytes', async (source, budget) => {
  expect(await gzippedSize(source)).toBeLessThanOrEqual(budget);
});

test('the lazy entry leaves its engine out of the first load', async () => {
  const chunks = await gzippedChunks(from('/lazy', '{ init, captureException }') + boundary);
  expect(chunks).toHaveLength(2);
  expect(chunks[0]).toBeLessThanOrEqual(4700);
  expect(chunks[1]).toBeLessThanOrEqual(15_450);
});
