'use client';

import { useSearchParams } from 'next/navigation';

/** In a static page this throws on the server, which leaves the rendering to the browser. */
export function Query() {
  return <p>Rendered in the browser, with {useSearchParams()?.size} search parameters.</p>;
}
