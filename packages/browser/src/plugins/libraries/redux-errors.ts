import { attempt, captureException, type Client, type FailedRequest } from '@firebreak/core';

export interface ReduxErrorsOptions {
  /** Sends the reports. Default: the client that `init` made. */
  client?: Pick<Client, 'captureException'>;
}

/** Fits Redux's `Middleware`, of version 4 or 5. */
export type ReduxMiddleware = () => <Action>(
  next: (action: Action) => unknown,
) => (action: Action) => unknown;

/** What `createAsyncThunk` dispatches when it ends. RTK Query's requests are such thunks too. */
interface ThunkAction {
  type: string;
  error?: unknown;
  payload?: unknown;
  meta?: {
    requestStatus?: string;
    rejectedWithValue?: boolean;
    aborted?: boolean;
    condition?: boolean;
    arg?: { endpointName?: string };
    baseQueryMeta?: { request?: Request; response?: Response };
  };
}

const RTK_QUERY_TYPE = /\/execute(Query|Mutation)\/rejected$/;

function requestOf({ meta }: ThunkAction): { request: FailedRequest } | undefined {
  const { request, response } = meta?.baseQueryMeta ?? {};
  if (!request?.url) return;
  return { request: { method: request.method, url: request.url, status: response?.status } };
}

function report(action: ThunkAction, client: Pick<Client, 'captureException'>): void {
  const { type, meta } = action;
  if (meta?.requestStatus !== 'rejected' || meta.aborted || meta.condition) return;
  const endpoint = RTK_QUERY_TYPE.test(type) && meta.arg?.endpointName;
  // From a thunk of the app's, a value is an answer. RTK Query gives every failed request as one.
  if (meta.rejectedWithValue && !endpoint) return;
  // The very object that `unwrap()` throws, so that the two make one report.
  client.captureException(meta.rejectedWithValue ? action.payload : action.error, {
    via: 'redux',
    tags: endpoint ? { action: type, endpoint } : { action: type },
    ...requestOf(action),
  });
}

/** A Redux middleware that reports what thunks throw, and RTK Query's failed requests. */
export function reduxErrors({
  client = { captureException },
}: ReduxErrorsOptions = {}): ReduxMiddleware {
  return () => (next) => (action) => {
    attempt(() => report(action as ThunkAction, client));
    return next(action);
  };
}
