import {
  frameLines,
  matchesAny,
  scriptUrl,
  type ErrorReport,
  type Exception,
  type Options,
} from '@firebreak/core';
import { stampedScripts } from './debug-ids';
import { isPage } from './environment';

/** Not by `URL`, which has no origin for schemes such as `file:` and `iabjs:`. */
const originOf = (url: string): string => url.split('/', 3).join();

const withoutQuery = (url = ''): string => url.split(/[?#]/)[0]!;

/** The app's frames may be among those that the engine left out. Frames with no position count too. */
const mayBeCutOff = ({ stack = '' }: Exception): boolean =>
  stack.split('\n').length > Error.stackTraceLimit;

/** Whether the build's debug IDs leave room for a script to be the app's. */
function mayBeOwn(url: string, report: ErrorReport): boolean {
  const stamped = stampedScripts().map(([script]) => script);
  const origins = stamped.map(originOf);
  // We are part of the app's build. If that has no IDs, those that there are belong to others.
  const isBuildStamped = origins.includes(originOf(scriptUrl(new Error().stack)));
  if (!isBuildStamped || stamped.includes(url)) return true;
  // An in-app browser's scripts run under the URL of the page.
  const pages = [report.url, performance.getEntriesByType('navigation')[0]?.name];
  if (isPage() && pages.map(withoutQuery).includes(withoutQuery(url))) return false;
  // A chunk that was not stamped lies beside the others.
  return [...origins, originOf(location.href)].includes(originOf(url));
}

/** Whether this is an uncaught error in which the app's scripts certainly had no part. */
export function isThirdParty(report: ErrorReport, { ownUrls }: Options): boolean {
  const { source, exceptions, pageBroken } = report;
  if (pageBroken || (source !== 'onerror' && source !== 'unhandledrejection')) return false;
  if (exceptions.some(mayBeCutOff)) return false;
  const urls = [...new Set(exceptions.flatMap(frameLines).map((frame) => scriptUrl(frame)))].filter(
    Boolean,
  );
  const isOwn = (url: string): boolean =>
    ownUrls?.length ? matchesAny(ownUrls, url) : mayBeOwn(url, report);
  return urls.length > 0 && !urls.some(isOwn);
}
