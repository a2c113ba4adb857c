import * as React from 'react';
import { createElement, type ReactElement, type ReactNode } from 'react';
import { ErrorBoundary } from './boundary/ErrorBoundary';
import { keysDiffer } from './boundary/keys';
import type { ErrorBoundaryProps, Failure } from './boundary/types';
import { Loading } from './boundary/waiting';

interface RequestProps<Data> {
  /** Called on mount, on reset and when `resetKeys` change, so it may be an inline function. */
  fetcher: (signal: AbortSignal) => Promise<Data>;
  loading?: ReactNode;
  children: (data: Data) => ReactNode;
}

export type AsyncBoundaryProps<Data> = RequestProps<Data> & Omit<ErrorBoundaryProps, 'children'>;

/** One request, for as long as it is mounted. */
function Request<Data>({ fetcher, loading, children }: RequestProps<Data>): ReactNode {
  const [fetchData] = React.useState(() => fetcher);
  const [answer, setAnswer] = React.useState<{ data: Data } | Failure>();

  React.useEffect(() => {
    const controller = new AbortController();
    const settle = (result: { data: Data } | Failure): void => {
      if (!controller.signal.aborted) setAnswer(result);
    };
    new Promise<Data>((resolve) => resolve(fetchData(controller.signal))).then(
      (data) => settle({ data }),
      (error: unknown) => settle({ error }),
    );
    return () => controller.abort();
  }, [fetchData]);

  if (!answer) return <Loading>{loading}</Loading>;
  if ('error' in answer) throw answer.error;
  return children(answer.data) ?? null;
}

/** An `ErrorBoundary` around a request: shows `loading`, then the data or the fallback. */
export function AsyncBoundary<Data>(props: AsyncBoundaryProps<Data>): ReactElement {
  const { fetcher, loading, children, ...boundaryProps } = props;
  const [request, setRequest] = React.useState({ keys: props.resetKeys, number: 0 });
  if (keysDiffer(request.keys, props.resetKeys)) {
    setRequest({ keys: props.resetKeys, number: request.number + 1 });
  }
  return (
    <ErrorBoundary {...boundaryProps}>
      <Request key={request.number} fetcher={fetcher} loading={loading}>
        {children}
      </Request>
    </ErrorBoundary>
  );
}
