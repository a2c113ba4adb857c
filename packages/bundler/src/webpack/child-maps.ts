import type { Compilation, Compiler } from 'webpack';
import { readScript, scriptAssets } from './assets';

/**
 * A child compiler, as for a service worker, hands over a script and its map as two assets. A
 * minifier that only runs in the parent, as Next.js's does, would rewrite the one and not the other.
 * This joins them for the minifier, and returns the step that parts them again.
 */
export function joinChildMaps(compilation: Compilation, { webpack }: Compiler): () => void {
  const { RawSource, SourceMapSource } = webpack.sources;
  const scripts = scriptAssets(compilation)
    .filter(({ info }) => info.related?.sourceMap && !info.minimized)
    .map((asset) => readScript(compilation, asset))
    .filter(({ map }) => map);
  for (const { fileName, code, map } of scripts) {
    compilation.updateAsset(fileName, new SourceMapSource(code, fileName, JSON.stringify(map)));
  }

  return () => {
    for (const { fileName, code, mapName } of scripts) {
      const { source, map } = compilation.getAsset(fileName)?.source.sourceAndMap() ?? {};
      if (source === undefined) continue;
      compilation.updateAsset(fileName, new RawSource(source));
      if (map && source.toString() !== code) {
        compilation.updateAsset(mapName, new RawSource(JSON.stringify(map)));
      }
    }
  };
}
