import { transform } from 'esbuild';
import type { Plugin } from 'rollup';

/**
 * Properties that only our own browser code reads. An app's minifier cannot know that, so they are
 * shortened here. Never list a name that is public, stored, sent, the browser's or a library's, or
 * that another copy of the package reads from the hub.
 */
export const INTERNAL_NAMES = `
  earlyCalls callCounts sampledOut replaces loadEngine getOut
`
  .trim()
  .split(/\s+/);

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
  async transform(source) {
    const mangleProps = new RegExp(`^(${INTERNAL_NAMES.join('|')})$`);
    const { code } = await transform(source, { mangleProps, mangleCache: shortNames });
    return { code, map: null };
  },
};
