import { createHash } from 'node:crypto';
import { cleanSourcePath, recordScopes, scopesOf } from '@firebreak/server/source';
import { SourceMapConsumer, type RawSourceMap } from 'source-map';
import type { SourceMap } from '../source-map';
import { BuildCache } from './cache';

const PLAIN_SCRIPT = /\.[cm]?js$/;

let cache: BuildCache | undefined;

interface Source {
  name: string;
  code: string | null;
}

/** In the order of the map, with the sections of an index map end to end. */
function readSources(map: SourceMap): Promise<Source[]> {
  return SourceMapConsumer.with(map as RawSourceMap, null, (consumer) =>
    consumer.sources.map((name) => ({ name, code: consumer.sourceContentFor(name, true) })),
  );
}

function record({ name, code }: Source, isServer: boolean): string {
  const { path, inApp } = cleanSourcePath(name);
  // A framework's server has megabytes of TypeScript, little of which is ever in a stack.
  if (!code || (isServer && !inApp && !PLAIN_SCRIPT.test(path))) return '';
  const key = createHash('sha256').update(`${path}\n`).update(code).digest('base64');
  cache ??= new BuildCache(process.cwd());
  return cache.get(key, () => recordScopes(scopesOf(code, path, inApp), code.length));
}

/**
 * The named functions of each of a map's sources, which a relay would otherwise have to parse at
 * every cold start. What is left out here, it still does.
 */
export async function recordSourceScopes(
  map: SourceMap,
  isServer: boolean,
): Promise<string[] | undefined> {
  try {
    return (await readSources(map)).map((source) => record(source, isServer));
  } catch {
    return undefined;
  } finally {
    cache?.save();
  }
}
