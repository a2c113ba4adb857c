import * as React from 'react';
import { useNearestBoundary, type NearestBoundary } from '../boundary/context';
import { confirmReload } from './reload-record';

interface LoadFailedProps {
  error: unknown;
  onShown: (boundary: NearestBoundary) => void;
}

/**
 * Stands in for a component that failed to load. Starting a new attempt as soon as the import
 * rejects would have React try for ever and never show the error, so this waits for a commit,
 * calls `onShown`, and only then throws.
 */
export function LoadFailed({ error, onShown }: LoadFailedProps): null {
  const boundary = useNearestBoundary();
  const [committed, setCommitted] = React.useState(false);
  React.useLayoutEffect(() => {
    onShown(boundary);
    setCommitted(true);
  }, [boundary, onShown]);
  if (committed) throw error;
  return null;
}

/** Mounts beside a lazy component, to tell whether the reload that led to this page has worked. */
export function ReloadWitness(): null {
  const client = useNearestBoundary()?.props.client;
  React.useEffect(() => confirmReload(client), [client]);
  return null;
}
