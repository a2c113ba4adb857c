import { expect, test } from 'vitest';
import { gzippedSize } from '../support/size';

const from = (entry: string, names = '*') => `export ${names} from 'firebreak${entry}';`;
const boundary = from('/react', '{ ErrorBoundary }');

test.each([
  [from('', '{ init, captureException }') + boundary, 12_100],
  [boundary, 2800],
  [from('', '{ captureException }'), 400],
  [from(''), 10_250],
  [from('/react'), 6400],
  [from('/plugins', '{ webVitals }'), 3500],
  [from('/plugins', '{ releaseHealth }'), 250],
  [from('/plugins', '{ consoleCapture }'), 500],
  [from('/plugins', '{ resourceErrors }'), 750],
  [from('/sentry'), 4400],
  [from('/otlp'), 2900],
])('%s stays within %i bytes', async (source, budget) => {
  expect(await gzippedSize(source)).toBeLessThanOrEqual(budget);
});
