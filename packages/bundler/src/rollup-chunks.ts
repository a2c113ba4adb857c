import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { isAbsolute, relative } from 'node:path';
import type { OutputBundle, OutputChunk, RenderedChunk } from 'rollup';
import { toPosix } from './paths';
import { parseSourceMap, type SourceMap } from './source-map';

export const chunksOf = (bundle: OutputBundle): OutputChunk[] =>
  Object.values(bundle).filter((output) => output.type === 'chunk');

export const mapFileName = (chunk: OutputChunk): string =>
  chunk.sourcemapFileName ?? `${chunk.fileName}.map`;

/** The emitted file if there is one, since `chunk.map` lacks what later plugins did. */
export function readMap(chunk: OutputChunk, bundle: OutputBundle): SourceMap | undefined {
  const asset = bundle[mapFileName(chunk)];
  const source = asset?.type === 'asset' ? asset.source : chunk.map;
  const json = source instanceof Uint8Array ? Buffer.from(source) : source;
  return json ? parseSourceMap(json.toString()) : undefined;
}

/** False for a chunk of the bundler's own making, which has nothing to map. */
export const hasSourceCode = (chunk: OutputChunk): boolean =>
  Object.entries(chunk.modules).some(
    ([id, { renderedLength }]) =>
      renderedLength > 0 && isAbsolute(id) && /\.[cm]?[jt]sx?$/.test(id),
  );

/** Vite drops a page's entry that only imports. With a stamp it would stay, and cost a request. */
export const isEmptyPageEntry = (chunk: RenderedChunk): boolean =>
  Boolean(chunk.facadeModuleId?.endsWith('.html')) &&
  Object.values(chunk.modules).every(({ renderedLength }) => renderedLength === 0);

/** Changes whenever a chunk's map would, even by a comment that leaves its code the same. */
export function hashSources(moduleIds: string[], root: string): string {
  const hash = createHash('sha256');
  for (const id of moduleIds.filter(isAbsolute)) {
    const [path = ''] = id.split('?', 1);
    try {
      hash.update(readFileSync(path)).update(toPosix(relative(root, path)));
    } catch {
      // A virtual module, whose code is all there is to it.
    }
  }
  return hash.digest('hex');
}

/** The files that Vite will list in a chunk for preloading, after its ID has been fixed. */
export function preloadedFiles(chunk: OutputChunk, bundle: OutputBundle): string[] {
  const files = new Set(chunk.dynamicImports);
  for (const file of files) {
    const { imports = [], viteMetadata } = (bundle[file] ?? {}) as {
      imports?: string[];
      viteMetadata?: { importedCss: Set<string> };
    };
    for (const imported of [...imports, ...(viteMetadata?.importedCss ?? [])]) files.add(imported);
  }
  return [...files];
}
