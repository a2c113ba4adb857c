import type { ErrorReport, Platform } from '../model';

// The wordings of Chromium, Firefox, Safari, Node, HTTP clients, the bundlers' runtimes and React.
const CHUNK_LOAD =
  /ChunkLoadError|Loading (css )?chunk|preload CSS|imported module|module script failed|JavaScript MIME/i;
const NETWORK =
  /(^|: )(Failed to fetch|fetch failed|Load failed|Network Error|Network request failed)($| \()|\bNetworkError/;
const HYDRATION = /\bhydrati(on|ng)\b|server-rendered HTML|React error #4(1[89]|2[1-5])\b/i;
/** An IndexedDB transaction that aborts has failed. */
const CANCELLED =
  /(^|: |_ERROR )(Abort|Cancell?ed)Error\b(?!.{0,40}transaction)|^\w+: (cancell?ed|Request aborted)$/i;

/** The categories that can reach an error boundary: React recovers from hydration errors itself. */
export function categorizeLoadFailure(summary: string): string | undefined {
  if (CHUNK_LOAD.test(summary)) return 'chunk-load';
  if (NETWORK.test(summary)) return 'network';
}

/** Names the kind of failure that "Name: message" describes, if it is a well-known one. */
export function categorize(summary: string): string | undefined {
  if (CANCELLED.test(summary)) return 'cancelled';
  return categorizeLoadFailure(summary) ?? (HYDRATION.test(summary) ? 'hydration' : undefined);
}

/** A crawler's errors are noise whatever they are, so 'bot' overrules even the caller. */
export function categoryOf(event: ErrorReport, platform: Platform): string | undefined {
  const { category, request, exceptions } = event;
  const ofPage = platform.categorize?.(event);
  if (ofPage === 'bot') return ofPage;
  const [own, ofCause] = exceptions.map(({ name, message }) => categorize(`${name}: ${message}`));
  // Some clients wrap the browser's AbortError in an error of their own.
  const ofRequest = request && (request.status ? 'http' : (own ?? ofCause ?? 'network'));
  return category ?? ofPage ?? ofRequest ?? own;
}
