/** The wordings of Chromium, Firefox, Safari, the bundlers' runtimes and React. First match wins. */
const CATEGORIES: Record<string, RegExp> = {
  'chunk-load':
    /ChunkLoadError|Loading (css )?chunk|preload CSS|imported module|module script failed|JavaScript MIME/i,
  network: /Failed to fetch($| \()|Network ?Error|: Load failed|Network request failed/,
  hydration: /\bhydrati(on|ng)\b|server-rendered HTML|React error #4(1[89]|2[1-5])\b/i,
};

/** Names the kind of failure that "Name: message" describes, if it is a well-known one. */
export function categorize(summary: string): string | undefined {
  return Object.keys(CATEGORIES).find((category) => CATEGORIES[category]?.test(summary));
}
