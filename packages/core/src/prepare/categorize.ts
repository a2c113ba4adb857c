import { NETWORK_FAILURE } from '../support';

// The wordings of Chromium, Firefox, Safari, Node, HTTP clients, the bundlers' runtimes and React.
const CHUNK_LOAD =
  /ChunkLoadError|Loading (css )?chunk|preload CSS|imported module|module script failed|JavaScript MIME/i;
const HYDRATION = /\bhydrati(on|ng)\b|server-rendered HTML|React error #4(1[89]|2[1-5])\b/i;
/** An IndexedDB transaction that aborts has failed. */
const CANCELLED =
  /(^|: |_ERROR )(Abort|Cancell?ed)Error\b(?!.{0,40}transaction)|^\w+: (cancell?ed|Request aborted)$/i;

/** The categories that can reach an error boundary: React recovers from hydration errors itself. */
export function categorizeLoadFailure(summary: string): string | undefined {
  if (CHUNK_LOAD.test(summary)) return 'chunk-load';
  if (NETWORK_FAILURE.test(summary)) return 'network';
}

export const isHydrationFailure = (summary: string): boolean => HYDRATION.test(summary);

/** Names the kind of failure that "Name: message" describes, if it is a well-known one. */
export function categorize(summary: string): string | undefined {
  if (CANCELLED.test(summary)) return 'cancelled';
  return categorizeLoadFailure(summary) ?? (isHydrationFailure(summary) ? 'hydration' : undefined);
}
