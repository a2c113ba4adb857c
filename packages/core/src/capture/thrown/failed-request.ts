import type { Breadcrumb, ErrorReport, FailedRequest } from '../../model';
import { NETWORK_FAILURE, traceIdIn } from '../../support';
import { lastRequests, requestsIn, type RequestCrumb } from './recent-requests';

/** A client throws as soon as it has read the answer. */
const JUST_NOW_MS = 2000;
/** With nothing but the time to go by. */
const THIS_MOMENT_MS = 500;
const CLIENT_ERROR = /client|api|rpc|rest|http|request|response|fetch|connect/i;

interface Exchange extends Partial<FailedRequest> {
  headers?: Headers;
}

/** The fields that HTTP, GraphQL and RPC clients put on their errors. */
interface ClientError extends Exchange {
  name?: string;
  message?: string;
  stack?: string;
  code?: unknown;
  config?: Exchange & { baseURL?: string };
  options?: Exchange;
  request?: Exchange & { responseURL?: string; query?: string };
  response?: Exchange;
  meta?: { response?: Exchange };
  originalStatus?: number;
}

/** Requests that have their error, and so explain no later one by their time alone. */
const explained = new WeakSet<RequestCrumb>();

function urlOf({ request, config, options }: ClientError): string | undefined {
  const known =
    options && typeof request === 'string' ? request : request?.url || request?.responseURL;
  if (known || !config?.method) return known;
  const { baseURL, url = '' } = config;
  return baseURL && !url.includes('//')
    ? `${baseURL.replace(/\/$/, '')}/${url.replace(/^\//, '')}`
    : url;
}

/** A server's answer that was parsed and thrown, or an error that calls itself a client's. */
const mayHideRequest = ({ name = '', stack, constructor }: ClientError): boolean =>
  CLIENT_ERROR.test(name) || (!stack && constructor === Object && name !== 'Message');

/**
 * The request that `thrown` is about, from fields that are known to be safe. What the value does
 * not say comes from the breadcrumb of the request that has just ended in the same way.
 */
export function findRequest(
  thrown: unknown,
  breadcrumbs: Breadcrumb[] = [],
  now = Date.now(),
): Pick<ErrorReport, 'request' | 'traceId'> | undefined {
  const error = thrown as ClientError;
  const { name, message, request, config, options } = error;
  const response = error.response ?? error.meta?.response ?? error;
  const sent = config ?? options ?? request;
  const givenStatus = error.originalStatus ?? response.status;
  const status = givenStatus! >= 200 ? givenStatus : undefined;
  const url = urlOf(error) ?? (status && response.url);
  const isGraphQL = !!request?.query || /GraphQL/.test(`${name}`);

  function fits(crumb: RequestCrumb): boolean {
    const { data, timestamp } = crumb;
    if (now - timestamp > JUST_NOW_MS) return false;
    if (url) return data.url === url;
    // RTK Query has words for the status of a request that got no answer.
    if (/^(FETCH|TIMEOUT)_/.test(`${givenStatus}`)) return data.status === 0;
    if (status! >= 400) return data.status === status;
    if (isGraphQL) return !!data.operation || /g(raph)?ql/.test(data.url);
    if (now - timestamp > THIS_MOMENT_MS || !mayHideRequest(error)) return false;
    if (NETWORK_FAILURE.test(`${message}`)) return data.status === 0;
    // JSON-RPC fails with a status of 200, and numbers its errors.
    const hasFailed = data.status! >= 400 || (!!data.operation && typeof error.code === 'number');
    return hasFailed && !explained.has(crumb);
  }

  const crumbs = lastRequests(requestsIn(breadcrumbs).filter(fits), `${message}`);
  const crumb = crumbs.at(-1);
  if (crumb) explained.add(crumb);
  else if (!url) return undefined;

  const seen = crumb?.data;
  const method = request?.method ?? sent?.method ?? (options ? 'GET' : seen?.method);
  const isOneOperation = crumbs.every(({ data }) => data.operation === seen!.operation);
  const ownOperation = /(?:query|mutation)\s+(\w+)\s*[({]/.exec(`${request?.query}`)?.[1];
  const traceparent = (request?.headers ?? sent?.headers)?.get?.('traceparent');
  return {
    request: {
      method: method?.toUpperCase(),
      url: url || seen!.url,
      status: status ?? (url ? undefined : seen!.status || undefined),
      operation: ownOperation ?? (isOneOperation ? seen?.operation : undefined),
    },
    traceId: traceIdIn(traceparent, response.headers?.get?.('server-timing')) ?? seen?.traceId,
  };
}
