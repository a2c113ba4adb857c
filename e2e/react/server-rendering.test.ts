import { text } from 'node:stream/consumers';
import { createClient } from 'firebreak';
import { ErrorBoundary, lazyWithRetry } from 'firebreak/react';
import { createElement as h, Suspense } from 'react';
import { renderToReadableStream } from 'react-dom/server';
import { expect, it } from 'vitest';

function Reviews() {
  throw new Error('no reviews');
}

it("streams the children, and reports from the renderer's onError", async () => {
  const events = [];
  const client = createClient({ transport: async (batch) => void events.push(...batch.events) });
  const Missing = lazyWithRetry(() => Promise.reject(new Error('no module')));
  const parts = [Reviews, Missing].map((Part) => h(Suspense, { fallback: 'later' }, h(Part)));

  const stream = await renderToReadableStream(
    h(ErrorBoundary, null, h('h1', null, 'Shop'), ...parts),
    {
      onError: (error, { componentStack }) =>
        client.captureException(error, { source: 'react', componentStack }),
    },
  );
  const html = await text(stream);
  await client.close();

  expect(html).toContain('<h1>Shop</h1>');
  expect(events.map(({ exceptions }) => exceptions[0].message)).toEqual([
    'no reviews',
    'no module',
  ]);
  expect(events[0].componentStack).toContain('Reviews');
  // What onError returns becomes the digest that the browser sees.
  expect(html).toContain(events[0].id);
});
