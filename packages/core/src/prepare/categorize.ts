// The wordings of Chromium, Firefox, Safari, the bundlers' runtimes and React.
const CHUNK_LOAD =
  /ChunkLoadError|Loading (css )?chunk|preload CSS|imported module|module script failed|JavaScript MIME/i;
const NETWORK = /Failed to fetch($| \()|Network ?Error|: Load failed|Network request failed/;
const HYDRATION = /\bhydrati(on|ng)\b|server-rendered HTML|React error #4(1[89]|2[1-5])\b/i;

/** The categories that can reach an error boundary: React recovers from hydration errors itself. */
export function categorizeLoadFailure(summary: string): string | undefined {
  if (CHUNK_LOAD.test(summary)) return 'chunk-load';
  if (NETWORK.test(summary)) return 'network';
}

/** Names the kind of failure that "Name: message" describes, if it is a well-known one. */
export function categorize(summary: string): string | undefined {
  return categorizeLoadFailure(summary) ?? (HYDRATION.test(summary) ? 'hydration' : undefined);
}
