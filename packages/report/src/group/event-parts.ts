import type { ErrorReport, Exception } from '@firebreak/core';
import { pathTemplate } from '../title/path-template';
import { ownWordsOf, requestKey } from '../title/request-key';
import { scriptHostOf } from '../title/script-host';
import { firstIssueOf } from '../title/validation';
import { asText, isRecord } from '../untrusted';
import { withoutIds } from './message-template';
import { isMappedAppFrame, placeOf } from './place';
import { signature } from './signature';
import { isFromServer } from './twin';

/** All that React and React Router tell a browser of a server's error, in production. */
const REACT_PLACEHOLDER = /React error #4(?:19|41)\b|omitted in production/;
const ROUTER_PLACEHOLDER = 'Unexpected Server Error';

const routeOf = ({ tags, url }: ErrorReport): string =>
  asText(tags?.route) || pathTemplate(asText(url));

/** A failure that throws nothing has a page, and a freeze may have a script. Its figures vary. */
function silentParts(event: ErrorReport, { name, frames }: Exception): string[] | undefined {
  const extra = isRecord(event.extra) ? event.extra : {};
  if (name === 'BlankScreen') return ['blank-screen', routeOf(event)];
  if (name === 'TabCrash') {
    return ['tab-crash', routeOf(event), extra.frozen ? 'unresponsive' : asText(extra.reason)];
  }
  if (name !== 'Freeze') return undefined;
  const place = placeOf(frames?.find(isMappedAppFrame));
  return place
    ? ['freeze', place]
    : ['freeze', routeOf(event), withoutIds(asText(extra.interaction))];
}

/** A digest is a hash of the message, ids and all, so it counts only where nothing else is known. */
function digestOf(event: ErrorReport, { message, props, frames }: Exception): string {
  const isOpaque = REACT_PLACEHOLDER.test(message) || !frames?.some(({ inApp }) => inApp);
  return isOpaque && !isFromServer(event) ? asText(props?.digest) : '';
}

/** What tells an event's bug from others, where it has no fingerprint. */
export function defaultParts(event: ErrorReport): string[] {
  const { exceptions, componentFrames } = event;
  const [first] = exceptions;
  if (!first) return [];
  const silent = silentParts(event, first);
  if (silent) return silent;
  const digest = digestOf(event, first);
  if (digest) return ['digest', digest];
  if (first.message === ROUTER_PLACEHOLDER) return ['server', routeOf(event)];
  if (event.category === 'cancelled') return ['cancelled'];

  if (event.category === 'third-party') {
    return ['third-party', scriptHostOf(first) ?? '', ...signature(first, '')];
  }

  const component = placeOf(componentFrames?.find(isMappedAppFrame));
  const request = requestKey(event);
  if (request) {
    // An error that the app made around a failed request says which of its callers failed.
    const isWrapper =
      ownWordsOf(event) && first.frames?.[0]?.inApp && exceptions[1] && !exceptions[1].aggregated;
    return ['request', request, ...(isWrapper ? signature(first, component) : [])];
  }
  return exceptions.flatMap((exception, at) => {
    const linked = exceptions.find(({ parent }) => parent === at);
    if (exception.aggregated) return [];
    // Zod's errors have no stack in Safari, and asynchronous ones have no frame of the app's.
    const fallbackPlace = component || (firstIssueOf(exception) ? routeOf(event) : '');
    return signature(exception, fallbackPlace, linked);
  });
}
