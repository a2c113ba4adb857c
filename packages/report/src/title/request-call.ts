import { read, type ErrorReport, type FailedRequest } from '@firebreak/core';
import { exceptionsOf } from './words';

const NAME = /^[\w$./-]{1,100}$/;

const asName = (value: unknown): string | undefined =>
  typeof value === 'string' && NAME.test(value) ? value : undefined;

const readPath = (value: unknown, ...keys: string[]): unknown => keys.reduce(read, value);

/** The top field of a GraphQL error's path, wherever its client keeps the server's errors. */
function failedField(event: ErrorReport): string | undefined {
  const [first, linked] = exceptionsOf(event);
  const serverError =
    readPath(first?.props, 'response', 'errors', '0') ??
    readPath(first?.props, 'graphQLErrors', '0') ??
    (linked?.aggregated && linked.props);
  const path = read(serverError, 'path');
  return Array.isArray(path) ? asName(path[0]) : undefined;
}

/**
 * The request, narrowed to the one call that failed. A batch's URL and status depend on which calls
 * happened to travel together, so the error's own word on its procedure comes first.
 */
export function failedCall(event: ErrorReport, request: FailedRequest): FailedRequest {
  for (const { props } of exceptionsOf(event).slice(0, 2)) {
    const procedure = asName(readPath(props, 'data', 'path'));
    const status = readPath(props, 'data', 'httpStatus');
    if (procedure && typeof status === 'number')
      return { ...request, operation: procedure, status };
  }
  return { ...request, operation: asName(request.operation) ?? failedField(event) };
}
