import { attempt } from '@firebreak/core';

/** A larger body is an upload, and not worth parsing. */
const MAX_BODY = 100_000;
const NAME = /^[\w./-]{1,100}$/;

interface Call {
  operationName?: unknown;
  query?: string;
  jsonrpc?: unknown;
  method?: unknown;
}

function nameIn({ operationName, query = '', jsonrpc, method }: Call): unknown {
  if (jsonrpc) return method;
  return operationName ?? /^\s*(?:query|mutation)\s+(\w+)\s*[({@]/m.exec(query)?.[1];
}

/** The name of a GraphQL operation or a JSON-RPC method. A batch has no one name. */
export function operationOf(url: URL, body: unknown): string | undefined {
  const mayBeCall =
    typeof body === 'string' &&
    body.length < MAX_BODY &&
    /"(query|operationName|jsonrpc)"/.test(body);
  const name = mayBeCall
    ? attempt(() => nameIn(JSON.parse(body) as Call))
    : url.searchParams.get('operationName');
  return typeof name === 'string' && NAME.test(name) ? name : undefined;
}
