import { expect, test } from 'vitest';
import { categorize } from './categorize';

test.each([
  ['chunk-load', 'TypeError: Failed to fetch dynamically imported module: https://a.test/x.js'],
  ['chunk-load', 'TypeError: error loading dynamically imported module: https://a.test/x.js'],
  ['chunk-load', 'TypeError: Importing a module script failed.'],
  ['chunk-load', "TypeError: 'text/html' is not a valid JavaScript MIME type."],
  ['chunk-load', 'ChunkLoadError: Failed to load chunk /x.js'],
  ['chunk-load', 'Error: Loading CSS chunk 3 failed.'],
  ['chunk-load', 'Error: Unable to preload CSS for /x.css'],
  ['network', 'TypeError: Failed to fetch'],
  ['network', 'TypeError: NetworkError when attempting to fetch resource.'],
  ['network', 'TypeError: Load failed'],
  ['network', 'AxiosError: Network Error'],
  ['hydration', 'Error: Minified React error #418; visit https://react.dev/errors/418'],
  ['hydration', 'Error: Minified React error #425; visit'],
  [
    'hydration',
    "Error: Hydration failed because the server rendered text didn't match the client.",
  ],
  ['hydration', 'Error: Text content does not match server-rendered HTML.'],
  [undefined, 'Error: Minified React error #4180'],
  [undefined, 'Error: Failed to fetch the user: 403'],
  [undefined, 'Error: Upload failed'],
  [undefined, 'Error: Payment failed: Network Error from gateway config'],
  ['cancelled', 'AbortError: signal is aborted without reason'],
  ['cancelled', 'CanceledError: canceled'],
  ['cancelled', 'Object: FETCH_ERROR AbortError: The user aborted a request.'],
  [undefined, 'AbortError: The transaction was aborted, so the request cannot be fulfilled.'],
  [undefined, 'OrderCancelledError: Order was cancelled'],
  [undefined, 'TimeoutError: signal timed out'],
])('%s: %s', (category, summary) => {
  expect(categorize(summary)).toBe(category);
});
