import type { Breadcrumb, FailedRequest } from '../../model';

/** Answers this close together may reach their callers in either order. */
const SAME_MOMENT_MS = 30;
const ROUNDING_MS = 2;

/** The breadcrumb of a request, from its end. */
export interface RequestCrumb {
  timestamp: number;
  data: FailedRequest & { durationMs: number; traceId?: string };
}

export const requestsIn = (breadcrumbs: Breadcrumb[]): RequestCrumb[] =>
  breadcrumbs.filter(
    ({ category, data }) => category === 'http' && data?.url,
  ) as unknown as RequestCrumb[];

const pathOf = ({ data }: RequestCrumb): string => data.url.split('?')[0]!;

/**
 * The last of `candidates`, with those that ended together with it. If they went to several paths,
 * only the one that the error names, or else none: a wrong request is worse than no request.
 */
export function lastRequests(candidates: RequestCrumb[], message: string): RequestCrumb[] {
  const last = candidates.at(-1);
  if (!last) return [];
  const overlapMs = Math.min(last.data.durationMs - ROUNDING_MS, SAME_MOMENT_MS);
  const together = candidates.filter(
    (other) => other === last || last.timestamp - other.timestamp < overlapMs,
  );
  if (together.every((other) => pathOf(other) === pathOf(last))) return together;
  const words = message.split(/\W/);
  const named = together.filter((other) => words.includes(pathOf(other).split('/').pop()!));
  return named.length === 1 ? named : [];
}
