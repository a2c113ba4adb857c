/**
 * Whether this instance of a boundary shows a route's error page. Minifiers rename the routers'
 * classes, so they are known by their props: React Router's from 6.4, and TanStack Router's.
 */
export function isRouteBoundary(boundary: unknown): boolean {
  const props = Object((boundary as { props?: object } | null)?.props) as object;
  return ('location' in props && 'component' in props) || 'getResetKey' in props;
}
