import { getHub } from '@firebreak/core';
import type { NearestBoundary } from '../boundary/context';
import { report, reportsOfOthers, type Reported } from '../report';
import { summarize } from '../thrown';
import { failedUrl, type Loader } from './reimport';
import { mayReload, recordReload } from './reload-record';
import { wouldReloadHelp } from './stale';

const FLUSH_TIMEOUT_MS = 1000;
const LOADER_SOURCE_CHARS = 200;

interface ChunkFailure {
  error: unknown;
  isRetry: boolean;
  load: Loader<unknown>;
  boundary?: NearestBoundary;
}

function findReport({ error, boundary }: ChunkFailure): Reported | undefined {
  return boundary && boundary.state.failure?.error === error
    ? { eventId: boundary.state.report?.eventId, reporter: boundary.props }
    : reportsOfOthers.get(error as object);
}

/** Call it just before the error is thrown to a boundary. */
export async function reloadIfStale(failure: ChunkFailure): Promise<void> {
  const { error, isRetry, load } = failure;
  const startedAt = Date.now();
  const { href } = location;
  // The loader's source holds the chunk's hashed name, which Safari's message lacks.
  const key = summarize(error) + String(load).slice(0, LOADER_SOURCE_CHARS);
  const isAllowed = (): boolean => navigator.onLine && location.href === href && mayReload(key);

  await new Promise((resolve) => setTimeout(resolve));
  const { eventId, reporter = {} } = findReport(failure) ?? {};
  if (!isAllowed() || !(await wouldReloadHelp(failedUrl(error), isRetry))) return;

  // A boundary that isn't ours may have told nobody.
  const errorId = eventId ?? report(error, reporter, { source: 'react' });
  await (reporter.client ?? getHub().client)?.flush(FLUSH_TIMEOUT_MS);
  if (isAllowed() && recordReload(key, { errorId, startedAt, boundary: reporter.name })) {
    location.reload();
  }
}
