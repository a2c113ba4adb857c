import { existsSync } from 'node:fs';
import { readdir, readFile } from 'node:fs/promises';
import { basename, join, relative } from 'node:path';
import { findDebugId, isAtLeast, isScript, toPosix } from '@firebreak/bundler';
import { versionOf, type Framework, type Project } from '../project';
import { failed, listSome, passed, type Finding } from './finding';

/** A script of the build. */
export interface Chunk {
  /** Its path in the output. */
  name: string;
  code: string;
  debugId?: string;
  /** It has no stamp, and its map is filed under its name. */
  isKnownByName?: boolean;
}

/** What bundlers and frameworks write from no source of the app's, and so without a map. */
const GENERATED =
  /(?:^|\/)(?:_\w+Manifest|manifest-\w+|polyfills?-[\w-]+|(?:rolldown-)?runtime[\w.~-]*|workbox-\w+|registerSW|sw)\.js$|\.hot-update\./;
/** Chunks that only pass on other chunks' exports, or stand for a stylesheet, have no map either. */
export const hasCode = (code: string): boolean =>
  /function|=>|\bthrow\b|\bnew (?!globalThis\.Error)/.test(code);

/** Next.js gives its polyfills, which it copies as they are, a name like any other chunk's. */
async function polyfillsOf(output: string): Promise<string[]> {
  const text = await readFile(join(output, '../build-manifest.json'), 'utf8').catch(() => '');
  const list = /"polyfillFiles":\s*\[([^\]]*)/.exec(text)?.[1] ?? '';
  return Array.from(list.matchAll(/"static\/([^"]+)"/g), ([, name]) => name!);
}

/** The scripts that should have a stamp, and any others that do. */
export async function readChunks(
  { root }: Project,
  output: string,
  files: string[],
  ignored: string[],
): Promise<Chunk[]> {
  const polyfills = await polyfillsOf(output);
  const isCopied = (name: string): boolean =>
    polyfills.includes(name) ||
    (output !== join(root, 'public') && existsSync(join(root, 'public', name)));
  const chunks: Chunk[] = [];
  for (const path of files.filter(isScript)) {
    const name = toPosix(relative(output, path));
    if (ignored.some((part) => name.includes(part))) continue;
    const code = await readFile(path, 'utf8');
    const debugId = findDebugId(code);
    const needsStamp = hasCode(code) && !GENERATED.test(name) && !isCopied(name);
    if (debugId || needsStamp) chunks.push({ name, code, debugId });
  }
  return chunks;
}

/** Turbopack before Next.js 16 cannot stamp a chunk, so there its name has to find the map. */
export async function findByName(
  project: Project,
  chunks: Chunk[],
  maps: string,
): Promise<Chunk[]> {
  if (project.framework !== 'next' || isAtLeast(versionOf(project, 'next'), '16')) return chunks;
  return Promise.all(
    chunks.map(async (chunk) => {
      const [debugId] = await readdir(join(maps, 'names', basename(chunk.name))).catch(() => []);
      return chunk.debugId || !debugId ? chunk : { ...chunk, debugId, isKnownByName: true };
    }),
  );
}

/** A comment alone tells the page nothing: the ID has to be in the code that registers it too. */
const isStamped = ({ code, debugId }: Chunk): boolean =>
  debugId !== undefined &&
  /_(?:debug|sentryDebug)Ids/.test(code) &&
  new RegExp(`["'\`]${debugId}`).test(code);

const HOW_TO_STAMP: Record<Framework, string> = {
  vite: "Add firebreak() from 'firebreak/vite' to the plugins",
  'react-router': "Add firebreak() from 'firebreak/vite' to the plugins",
  webpack: "Add firebreak() from 'firebreak/webpack' to the plugins",
  next: "Wrap the configuration in withFirebreak from 'firebreak/next'",
  'create-react-app': 'End the build script with && firebreak inject build',
  other: 'Turn on source maps, end the build script with && firebreak inject <dir>',
};

export function checkStamps({ framework }: Project, chunks: Chunk[]): Finding {
  const missing = chunks
    .filter((chunk) => !chunk.isKnownByName && !isStamped(chunk))
    .map(({ name }) => name);
  if (missing.length === 0) return passed(`Chunks are stamped: all ${chunks.length}`);
  if (missing.length === chunks.length) {
    return failed('No chunk is stamped', `${HOW_TO_STAMP[framework]}, and build for production.`);
  }
  return failed(
    `Chunks without a stamp: ${listSome(missing)}`,
    'Build into an empty folder, and let no later step rewrite the scripts.',
    'For a script that is only copied there, add --ignore <part of its name>.',
  );
}
