import type { Client } from '@firebreak/core';

/** Outside the plugins, since StrictMode adds a plugin twice while the same errors are on show. */
const onShow = /* @__PURE__ */ new WeakMap<object, unknown[]>();

/** Reports those of the errors that a router now shows which it did not show before. */
export function reportRouteErrors(
  client: Client,
  router: object,
  route: string | undefined,
  errors: unknown[],
): void {
  const known = onShow.get(router) ?? [];
  onShow.set(router, errors);
  if (route) client.setTags({ route });
  // Nested routes that wait for one request fail with one error.
  for (const error of new Set(errors)) {
    if (known.includes(error)) continue;
    client.captureException(error, {
      via: 'router',
      source: 'react',
      pageBroken: true,
      // A query may have reported it first, under the route that was being left.
      tags: route ? { route } : {},
    });
  }
}
