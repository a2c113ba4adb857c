import { expect, test } from 'vitest';
import { gzippedChunks, gzippedSize } from '../support/size';

const from = (entry: string, names = '*') => `export ${names} from 'firebreak${entry}';`;
const plugin = (name: string) => from('/plugins', `{ ${name} }`);
const boundary = from('/react', '{ ErrorBoundary }');

test.each([
  [from('', '{ init, captureException }') + boundary, 19_500],
  [boundary, 3150],
  [from('', '{ captureException }'), 450],
  [from(''), 17_800],
  [from('/react'), 7250],
  [plugin('reactRouter'), 599],
  [plugin('tanstackRouter'), 599],
  [plugin('tanstackQuery'), 599],
  [plugin('reduxErrors'), 750],
  [plugin('caughtErrors'), 1350],
  [plugin('renderInputs'), 2400],
  [plugin('translatedPages'), 1650],
  [plugin('requests'), 1600],
  [plugin('tabCrashes'), 1750],
  [plugin('freezes'), 1350],
  [plugin('blankScreen'), 1200],
  [plugin('webVitals'), 3900],
  [plugin('releaseHealth'), 550],
  [plugin('consoleCapture'), 1000],
  [plugin('resourceErrors'), 750],
  [from('/sentry'), 11_000],
  [from('/otlp'), 9450],
])('%s stays within %i bytes', async (source, budget) => {
  expect(await gzippedSize(source)).toBeLessThanOrEqual(budget);
});

const lazy = from('/lazy', '{ init, captureException }');
const readme =
  lazy +
  from('/plugins', '{ reactRouter, tanstackQuery }') +
  from('/react', '{ ErrorBoundary, GlobalErrorFallback, rootErrorHandlers }');

test('the lazy entry leaves its engine out of the first load', async () => {
  const chunks = await gzippedChunks(lazy + boundary);
  expect(chunks).toHaveLength(2);
  expect(chunks[0]).toBeLessThanOrEqual(5350);
  expect(chunks[1]).toBeLessThanOrEqual(18_000);
});

test.each([
  ["the README's set-up", readme, 7000],
  ['a lazy Sentry transport', from('/lazy/sentry'), 900],
  ['a lazy OTLP transport', from('/lazy/otlp'), 750],
])('the first load of %s stays within its budget', async (_name, source, budget) => {
  const [firstLoad] = await gzippedChunks(source);
  expect(firstLoad).toBeLessThanOrEqual(budget);
});
