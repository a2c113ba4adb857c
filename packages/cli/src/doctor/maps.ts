import { readFile } from 'node:fs/promises';
import { join, relative } from 'node:path';
import {
  checkMap,
  isMap,
  parseSourceMap,
  toPosix,
  withoutCompression,
  type SourceMap,
} from '@firebreak/bundler';
import { hasCode, type Chunk } from './chunks';
import { failed, listSome, passed, type Finding } from './finding';

/** A chunk with its map, or with what is wrong with that. */
export interface MappedChunk extends Chunk {
  map?: SourceMap;
  problem?: string;
}

async function withMap(chunk: Chunk, folder: string): Promise<MappedChunk> {
  try {
    const map = parseSourceMap(await readFile(join(folder, `${chunk.debugId}.map`), 'utf8'));
    const fit = await checkMap(map, chunk.code);
    if (fit === 'stale') return { ...chunk, problem: 'the script has changed since it was made' };
    if (fit === 'empty' && originalsIn(map).some(({ text }) => /=>|function/.test(text))) {
      return { ...chunk, problem: 'it has no positions' };
    }
    return { ...chunk, map };
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code !== 'ENOENT') return { ...chunk, problem: message.slice(0, 100) };
    return hasCode(chunk.code) ? { ...chunk, problem: 'it is missing' } : chunk;
  }
}

export async function readMaps(chunks: Chunk[], folder: string): Promise<MappedChunk[]> {
  const mapped: MappedChunk[] = [];
  for (const chunk of chunks) mapped.push(await withMap(chunk, folder));
  return mapped;
}

/** The files that a chunk was made from. */
export function originalsIn(map: SourceMap): { name: string; text: string }[] {
  if (map.sections) return map.sections.flatMap((section) => originalsIn(section.map));
  return (map.sources ?? []).map((name, index) => ({
    name: name ?? '',
    text: map.sourcesContent?.[index] ?? '',
  }));
}

export function checkMaps(chunks: MappedChunk[], folderName: string): Finding {
  const unusable = chunks.flatMap(({ name, problem }) => (problem ? `${name} (${problem})` : []));
  if (unusable.length === 0) return passed(`Every stamp has a usable map in ${folderName}`);
  return failed(
    `No usable map in ${folderName} for ${listSome(unusable)}`,
    'Delete any damaged map, and build again. Keep that folder with the build, or name it with --maps.',
  );
}

/** One with a quote after it is inside a string, as in the code of a style loader. */
const INLINE_MAP = /^\/[/*][#@] sourceMappingURL=data:[^\s'"`]+\s*(?:\*\/)?\s*$/;

/** Whatever its name: a bundler's options can give a map any. */
async function holdsMap(path: string): Promise<boolean> {
  if (isMap(withoutCompression(path))) return true;
  if (!/\.(?:map|json|[cm]?js|css)$/.test(path)) return false;
  const text = (await readFile(path, 'utf8')).trimEnd();
  if (/\.(?:map|json)$/.test(path)) {
    return /"version":\s*3/.test(text) && /"mappings":\s*"/.test(text);
  }
  const comment = text.lastIndexOf('sourceMappingURL=data:');
  return comment >= 0 && INLINE_MAP.test(text.slice(comment - 4).split('\n', 1)[0]!);
}

export async function checkNoPublicMaps(root: string, files: string[]): Promise<Finding> {
  const found: string[] = [];
  for (const path of files) if (await holdsMap(path)) found.push(toPosix(relative(root, path)));
  if (found.length === 0) return passed('No source map is public');
  return failed(
    `Source maps would be published, in ${listSome(found)}`,
    'Turn keepMaps off, or run firebreak inject <dir> before you deploy.',
  );
}
