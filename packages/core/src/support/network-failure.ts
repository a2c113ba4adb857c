/** How Chromium, Firefox, Safari, Node and HTTP clients say that no answer came. */
export const NETWORK_FAILURE =
  /(^|: )(Failed to fetch|fetch failed|Load failed|Network Error|Network request failed)($| \()|\bNetworkError/;
