import { transform } from 'esbuild';
import type { Plugin } from 'rollup';

/**
 * Properties that only our own browser code reads. An app's minifier cannot know that, so they are
 * shortened here. Never list a name that is public, stored, sent, the browser's or a library's, or
 * that another copy of the package reads from the hub.
 */
export const INTERNAL_NAMES = `
  capture platform barrier list depth pageState runAt drop captures entry run record seal persist
  carry erase unreported takeUnreported hasShed since sendAt writer ways hold isEcho idFor room
  pipeline capturer rules listeners warnOnce schedule turn defer watch channel enrich categorize
  isOffline methods currentBreadcrumbs pageFacts captureError remember withdraw withdrawEchoes onEnd
  drain admit accept screen sample finish preview holdMs forgetEndedRuns addOccurrences moveToBack
  giveAway persistAll blockUntil review renewLease deliver readAll sweep settled isDue batchLength
  noteRequest noteAnswer rest startedFrom startedUntil isGranted toEvent way
  whileLeaving isLeaving isThirdParty retractEcho mayBeWorkers addClick addNavigation addRequest
  firstUrl
  engine earlyCalls callCounts sampledOut replaces loadEngine getOut
  recovery healthy resume pause fail failed
`
  .trim()
  .split(/\s+/);

/** Not plugins and transports, which write other formats and reach the client by its lasting names. */
export const hasInternalNames = (path: string): boolean =>
  /packages.(core|react|browser).src.(?!plugins)/.test(path);

const LETTERS = 'etnroisalcudpfhmgvbywkxzjq';

/** The same in every chunk and build, as the lazy engine is built apart. */
const shortNames = Object.fromEntries(
  INTERNAL_NAMES.map((name, index) => {
    const letter = LETTERS[index % LETTERS.length]!;
    const round = Math.floor(index / LETTERS.length);
    return [name, [letter, letter.toUpperCase()][round] ?? `${letter}${round}`];
  }),
);

export const shortenInternalNames: Plugin = {
  name: 'shorten-internal-names',
  async transform(source, path) {
    if (!hasInternalNames(path)) return null;
    const mangleProps = new RegExp(`^(${INTERNAL_NAMES.join('|')})$`);
    const { code } = await transform(source, { mangleProps, mangleCache: shortNames });
    return { code, map: null };
  },
};
