import type { Asset, Compilation } from 'webpack';
import { isMap, isScript, withoutCompression } from '../paths';
import { parseSourceMap, type SourceMap } from '../source-map';

export interface Script {
  fileName: string;
  code: string;
  mapName: string;
  map?: SourceMap;
}

/** A file that the app has copied as it is. Its bytes may be pinned by a hash in the app's code. */
const isCopy = ({ info }: Asset): boolean =>
  Boolean(info.copied ?? info.sourceFilename) && !info.related?.sourceMap;

export const textOf = (compilation: Compilation, name: string): string | undefined =>
  compilation.getAsset(name)?.source.source().toString();

export const scriptAssets = (compilation: Compilation): Asset[] =>
  compilation
    .getAssets()
    .filter((asset) => isScript(asset.name) && !asset.info.hotModuleReplacement && !isCopy(asset));

export function readScript(compilation: Compilation, { name, source, info }: Asset): Script {
  const [mapName = name.replace(/\?|$/, '.map$&')] = [info.related?.sourceMap ?? []].flat();
  const json = textOf(compilation, mapName);
  const map = json ? parseSourceMap(json) : undefined;
  return { fileName: name, code: source.source().toString(), mapName, map };
}

/** `sourceMapFilename` can give a map any name, so the asset that it belongs to is asked too. */
export function mapAssets(compilation: Compilation): Asset[] {
  const assets = compilation.getAssets();
  const related = new Set(assets.flatMap(({ info }) => info.related?.sourceMap ?? []));
  return assets.filter(
    (asset) => related.has(asset.name) || (isMap(withoutCompression(asset.name)) && !isCopy(asset)),
  );
}

/** Leaves out the chunks that a bundler or framework makes from no file, which have nothing to map. */
export function filesWithSource({ chunks, chunkGraph }: Compilation): Set<string> {
  const withSource = [...chunks].filter((chunk) =>
    chunkGraph.getChunkModules(chunk).some((module) => module.nameForCondition()),
  );
  return new Set(withSource.flatMap((chunk) => [...chunk.files]));
}
