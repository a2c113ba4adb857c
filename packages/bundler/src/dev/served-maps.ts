import { randomUUID } from 'node:crypto';
import { readFile, stat } from 'node:fs/promises';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { LRUCache } from 'lru-cache';
import type { Connect, ViteDevServer } from 'vite';
import { buildFunctionTable } from '../function-table';
import { isInside, toPosix } from '../paths';
import { parseSourceMap, rebaseSources, type SourceMap } from '../source-map';
import { identityMap } from './identity-map';

const MAX_REMEMBERED_URLS = 20_000;

/** What Vite 5's module graph has in common with the graphs of later versions. */
interface Module {
  file: string | null;
  transformResult: { code: string; map: unknown } | null;
}
interface Graph {
  getModuleByUrl: (url: string) => Promise<Module | undefined>;
  getModulesByFile: (file: string) => Set<Module> | undefined;
}

/** One version of a script. */
interface Version {
  revision: string;
  readMap: () => Promise<object> | object;
}

export interface ServedMaps {
  /** Notes each module as it is served, since an edit erases its map from Vite's graph. */
  record: Connect.NextHandleFunction;
  load: ((debugId: string | undefined, url: string) => Promise<object | undefined>) & {
    revision: (url: string) => Promise<string | undefined>;
  };
}

/** The scrubber may have taken the values out of a frame's URL. */
const withoutValues = (url: string): string => url.replace(/=[^&]*/g, '=');

async function versionOf(module: Module | undefined, root: string): Promise<Version | undefined> {
  if (!module?.file || !module.transformResult) return undefined;
  const { file } = module;
  const { code, map: given } = module.transformResult;
  const hasMap = Boolean((given as SourceMap | null)?.mappings);
  // Plain JavaScript is served with its lines in place, and with no map.
  const source = hasMap ? '' : await readFile(file, 'utf8').catch(() => code);
  return {
    revision: randomUUID(),
    readMap() {
      const map = hasMap ? (given as SourceMap) : identityMap(file, source);
      return { ...rebaseSources(map, dirname(file), root), x_firebreak: buildFunctionTable(code) };
    },
  };
}

async function prebundledVersion(file: string, root: string): Promise<Version | undefined> {
  const path = `${file}.map`;
  const stats = await stat(path).catch(() => undefined);
  if (!stats) return undefined;
  return {
    revision: String(stats.mtimeMs),
    readMap: async () =>
      rebaseSources(parseSourceMap(await readFile(path, 'utf8')), dirname(path), root),
  };
}

/**
 * The dev server's own maps. A frame's URL comes from whoever posted it, so it only ever selects
 * among the modules that the server has already given to browsers or run itself.
 */
export function createServedMaps(server: ViteDevServer): ServedMaps {
  const { root, base, cacheDir } = server.config;
  const graph: Graph = server.environments?.client.moduleGraph ?? server.moduleGraph;
  const served = new LRUCache<string, Version>({ max: MAX_REMEMBERED_URLS });
  const withoutBase = (url: string): string =>
    unescape(url.startsWith(base) ? url.slice(base.length - 1) : url);

  async function remember(url: string): Promise<void> {
    if (isInside(cacheDir, fileOf(url))) return;
    const version = await versionOf(await graph.getModuleByUrl(withoutBase(url)), root);
    if (version) served.set(url, version).set(withoutValues(url), version);
  }

  function fileOf(url: string): string {
    const path = withoutBase(url.split('?', 1)[0] ?? '');
    if (!path.startsWith('/@fs/')) return join(root, path);
    const outside = path.slice('/@fs/'.length);
    return resolve(isAbsolute(outside) ? outside : `/${outside}`);
  }

  /** A server's error reaches the browser with its frames mapped already, but without their text. */
  async function serverVersion(file: string): Promise<Version | undefined> {
    const serverGraph: Graph = server.environments?.ssr?.moduleGraph ?? graph;
    if (!serverGraph.getModulesByFile(toPosix(file))) return undefined;
    return {
      revision: String((await stat(file)).mtimeMs),
      readMap: async () =>
        rebaseSources(identityMap(file, await readFile(file, 'utf8')), root, root),
    };
  }

  async function find(href: string): Promise<Version | undefined> {
    if (isAbsolute(href)) return serverVersion(href);
    if (!/^https?:/.test(href) || !URL.canParse(href)) return undefined;
    const { pathname, search } = new URL(href);
    const url = pathname + search;
    const known = served.get(url) ?? served.get(withoutValues(url));
    if (known) return known;
    // Browsers keep dependencies in their cache, and never ask for them again.
    const file = fileOf(url);
    if (isInside(cacheDir, file)) return prebundledVersion(file, root);
    const [module] = graph.getModulesByFile(toPosix(file)) ?? [];
    return versionOf(module, root);
  }

  const load = async (_: unknown, url: string) => (await find(url))?.readMap();
  return {
    record({ url = '' }, response, next) {
      response.once('finish', () => {
        const isScript = /javascript/.test(String(response.getHeader('content-type')));
        if (isScript || response.statusCode === 304) remember(url).catch(() => {});
      });
      next();
    },
    load: Object.assign(load, { revision: async (url: string) => (await find(url))?.revision }),
  };
}
