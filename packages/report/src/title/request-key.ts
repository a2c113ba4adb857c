import { read, type ErrorReport, type FailedRequest } from '@firebreak/core';
import { pathTemplate } from './path-template';
import { failedCall } from './request-call';
import { exceptionsOf, wordsOf } from './words';

/** How HTTP clients say that a request failed. The request itself says more. */
const STOCK_WORDS =
  /^(Request (failed|timed out)|Response not successful|GraphQL Error \(|Network Error$|timeout (of|exceeded)|\[[A-Z]+] "|\d{3}\b|Thrown with keys|(FETCH|TIMEOUT)_ERROR|TypeError: |$)/;

const hostOf = (url = ''): string | undefined => /^\w+:\/\/([^/:?#]+)/.exec(url)?.[1];
const siteOf = (host: string): string => host.split('.').slice(-2).join();

/** `/trpc/order.byId` where the URL lists its calls, and else `/graphql (SaveOrder)`. */
function pathWithOperation(url: string, operation: string | undefined): string {
  const path = url.slice(0, 2000).split(/[?#]/, 1)[0]!;
  const lastSlash = path.lastIndexOf('/');
  const calls = path.slice(lastSlash + 1).split(/,|%2C/i);
  const folder = pathTemplate(path.slice(0, lastSlash + 1)).replace(/\/$/, '');
  if (operation && calls.includes(operation)) return `${folder}/${operation}`;
  const template =
    calls.length > 1 && /[?&]batch=/.test(url) ? `${folder}/:batch` : pathTemplate(url);
  return operation ? `${template} (${operation})` : template;
}

/** A host is named only if it is another site's, so that staging and production agree. */
function targetOf({ url, operation }: FailedRequest, pageUrl: string | undefined): string {
  const host = hostOf(url);
  const pageHost = hostOf(pageUrl);
  const isForeign = host && pageHost && siteOf(host) !== siteOf(pageHost);
  return (isForeign ? host : '') + pathWithOperation(url, operation);
}

/** `PUT /api/orders/:id → 500`. A request that was cancelled did not fail. */
export function requestLine(event: ErrorReport): string | undefined {
  const { request, url, category } = event;
  if (typeof request?.url !== 'string' || category === 'cancelled') return undefined;
  const isTimeout = exceptionsOf(event).some(({ name, message }) =>
    /timeout/i.test(name + message.slice(0, 8)),
  );
  const call = failedCall(event, request);
  const outcome = call.status || (isTimeout ? 'timeout' : 'no response');
  return `${call.method ?? ''} ${targetOf(call, url)} → ${outcome}`.trim();
}

/** What the app or the server said of a failed request, beyond the client's stock words. */
export function ownWordsOf(event: ErrorReport): string | undefined {
  const [first, linked] = exceptionsOf(event);
  const words = first ? wordsOf(first, linked) : '';
  return STOCK_WORDS.test(words) ? undefined : words;
}

/**
 * Equal for the failures of one endpoint with one status. GraphQL has one endpoint, and fails with
 * a status of 200, so there the server's words count too.
 */
export function requestKey(event: ErrorReport): string | undefined {
  const line = requestLine(event);
  if (!line) return undefined;
  const isGraphQL =
    /g(raph)?ql/i.test(line) || read(exceptionsOf(event)[0]?.props?.response, 'errors');
  const { status } = failedCall(event, event.request!);
  const words = (isGraphQL || status! < 400) && ownWordsOf(event);
  return words ? `${line}: ${words.slice(0, 200).replace(/[\w-]*\d[\w-]*/g, '#')}` : line;
}
