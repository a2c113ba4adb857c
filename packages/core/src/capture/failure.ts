import type { Exception, IntegrationOptions } from '../model';
import { attempt, frameLines, read } from '../support';
import { isControlFlow } from './control-flow';
import { copyDetails, type Details } from './details';
import type { Scope } from './scope';
import { originOf, unwrapEvent } from './thrown/dom-events';
import { toExceptions } from './thrown/exceptions';
import { findRequest } from './thrown/failed-request';

/** One arrival of a thrown value, copied so that later changes to it don't show. */
export interface Failure {
  thrown: unknown;
  exceptions: [Exception, ...Exception[]];
  details?: Details;
  /** How it reached us: the name of an integration, or else its source. */
  way: string;
}

function requestBehind(
  thrown: unknown,
  scope: Scope,
  now?: number,
): ReturnType<typeof findRequest> {
  const breadcrumbs = scope.currentBreadcrumbs();
  const find = (value: unknown) => attempt(() => findRequest(value, breadcrumbs, now));
  return find(thrown) ?? find(read(thrown, 'cause'));
}

/**
 * Undefined for a value that is no failure. `callSite` is asked for only if a value that is
 * captured by hand has no stack.
 */
export function describeFailure(
  value: unknown,
  given: IntegrationOptions | undefined,
  callSite: () => string,
  scope: Scope,
): Failure | undefined {
  const thrown = unwrapEvent(value);
  if (isControlFlow(thrown)) return undefined;
  const exceptions = toExceptions(thrown);
  const first = exceptions[0];

  const isBareError = first.stack && !first.props && exceptions.length === 1;
  const found = isBareError ? undefined : requestBehind(thrown, scope, given?.timestamp);
  // The caller's own word on the request or the trace stands.
  const options = found ? { ...found, ...given } : given;
  const details = options && copyDetails(options);
  const way = given?.via ?? details?.source ?? 'manual';

  const cameInEvent = value !== thrown;
  const origin = cameInEvent ? attempt(() => originOf(value!)) : given?.origin;
  if (origin && !frameLines(first).length) first.stack = origin;
  if (!first.stack && way === 'manual') first.stack = given?.callSite ?? callSite();
  return { thrown, exceptions, details, way };
}
