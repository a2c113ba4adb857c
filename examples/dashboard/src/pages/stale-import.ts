const OPENED_BEFORE_DEPLOY = location.pathname !== '/reports';

/** Acts as an old tab after a deploy: it asks for a hashed name that the server no longer has. */
export function importReports(): Promise<typeof import('./Reports')> {
  const removed = `${location.origin}/assets/Reports-${Math.round(performance.timeOrigin)}.js`;
  return OPENED_BEFORE_DEPLOY ? import(/* @vite-ignore */ removed) : import('./Reports');
}
