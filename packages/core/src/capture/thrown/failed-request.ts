import type { Breadcrumb, ErrorReport, FailedRequest } from '../../model';
import { traceIdIn } from '../../support';

/** A client throws as soon as it has read the answer. */
const JUST_NOW_MS = 2000;

interface Exchange extends Partial<FailedRequest> {
  headers?: Headers;
}

/** The fields that axios, ky, ofetch, graphql-request, Apollo and RTK Query put on their errors. */
interface ClientError extends Exchange {
  name?: string;
  config?: Exchange & { baseURL?: string };
  options?: Exchange;
  request?: Exchange & { responseURL?: string; query?: string };
  response?: Exchange;
  originalStatus?: number;
}

type RequestCrumb = Partial<FailedRequest> & { traceId?: string };

function urlOf({ request, config, options }: ClientError): string | undefined {
  const known =
    options && typeof request === 'string' ? request : request?.url || request?.responseURL;
  if (known || !config?.method) return known;
  const { baseURL, url = '' } = config;
  return baseURL && !url.includes('//')
    ? `${baseURL.replace(/\/$/, '')}/${url.replace(/^\//, '')}`
    : url;
}

/**
 * The request that `thrown` is about, from fields that are known to be safe. What the value does
 * not say comes from the breadcrumb of the request that has just ended in the same way.
 */
export function findRequest(
  thrown: unknown,
  breadcrumbs: Breadcrumb[] = [],
): Pick<ErrorReport, 'request' | 'traceId'> | undefined {
  const error = thrown as ClientError;
  const { request, config, options, response = error } = error;
  const sent = config ?? options ?? request;
  const given = error.originalStatus ?? response.status;
  const status = given! >= 200 ? given : undefined;
  const url = urlOf(error) ?? (status && response.url);
  const isGraphQL = request?.query ?? /GraphQL/.test(error.name!);

  function isSameRequest(crumb: RequestCrumb): unknown {
    if (url) return crumb.url === url;
    // RTK Query has words for the status of a request that got no answer.
    if (/^(FETCH|TIMEOUT)_/.test(`${given}`)) return crumb.status === 0;
    return status! >= 400 ? crumb.status === status : isGraphQL && /g(raph)?ql/.test(crumb.url!);
  }

  const crumb: RequestCrumb | undefined = breadcrumbs
    .filter(
      ({ category, timestamp }) => category === 'http' && Date.now() - timestamp < JUST_NOW_MS,
    )
    .map(({ data }) => ({ ...data }))
    .filter(isSameRequest)
    .pop();
  if (!url && !crumb) return undefined;

  const method = request?.method ?? sent?.method ?? (options ? 'GET' : crumb?.method);
  const traceparent = (request?.headers ?? sent?.headers)?.get?.('traceparent');
  return {
    request: {
      method: method?.toUpperCase(),
      url: url || crumb!.url!,
      status: status ?? (url ? undefined : crumb!.status || undefined),
    },
    traceId: traceIdIn(traceparent, response.headers?.get?.('server-timing')) ?? crumb?.traceId,
  };
}
