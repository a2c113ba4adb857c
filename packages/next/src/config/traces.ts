import { createHash } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { isScript, listFiles, storedFilesOf, toPosix } from '@firebreak/bundler';
import type { BuildFolders } from './next-config';

const TRACE = '.nft.json';

/** A list of the files that one entry needs at run time. */
interface Trace {
  files: string[];
  /** Turbopack's: one for each file. */
  fileHashes?: string[];
}

/** The entries of the edge runtime, each with its scripts. */
type EdgeEntries = Record<string, { files?: string[] }>;

function memoize<Result>(compute: (key: string) => Result): (key: string) => Result {
  const results = new Map<string, Result>();
  return (key) => {
    if (!results.has(key)) results.set(key, compute(key));
    return results.get(key) as Result;
  };
}

/** The edge runtime has no disk, so its errors are mapped by the route that takes reports. */
async function edgeScripts(dist: string): Promise<string[]> {
  const path = join(dist, 'server/middleware-manifest.json');
  const json = await readFile(path, 'utf8').catch(() => '{}');
  const { middleware, functions } = JSON.parse(json) as Record<string, EdgeEntries | undefined>;
  return [...Object.values(middleware ?? {}), ...Object.values(functions ?? {})]
    .flatMap(({ files = [] }) => files)
    .map((file) => join(dist, file));
}

/** Where the route is none of the app's known files, any function may be the one that reads. */
function findReader(traces: string[], server: string, route: string): string | undefined {
  const entryOf = (trace: string): string =>
    toPosix(relative(server, trace))
      .replace(`.js${TRACE}`, '')
      .replace(/\/\([^/]+\)(?=\/)/g, '');
  const find = (...entries: string[]): string | undefined =>
    traces.find((trace) => entries.includes(entryOf(trace)));
  return find(`app${route}/route`, `pages${route}`) ?? find('instrumentation');
}

/**
 * Lists this build's maps as files that the server needs, which is how they reach a standalone
 * folder or a host's functions. Each function gets the maps of its own scripts, and the route that
 * takes reports gets the browser's too. `outputFileTracingIncludes` cannot do it: Turbopack applies
 * that too early.
 */
export async function addToTraces(
  maps: string,
  { projectDir, distDir }: BuildFolders,
  route: string,
): Promise<void> {
  const dist = resolve(projectDir, distDir);
  const server = join(dist, 'server');
  const built = await listFiles(server);
  const ownScripts = new Set(built.filter(isScript));
  const traces = built.filter((file) => file.endsWith(TRACE));
  const reader = findReader(traces, server, route);
  const reported = [...(await listFiles(join(dist, 'static'))), ...(await edgeScripts(dist))];
  const storedFor = memoize((script) => storedFilesOf(script, maps));
  const hashOf = memoize(async (file) =>
    createHash('sha256')
      .update(await readFile(file))
      .digest('hex')
      .slice(0, 32),
  );

  for (const path of traces) {
    const trace = JSON.parse(await readFile(path, 'utf8')) as Trace;
    const listed = new Set(trace.files.map((file) => resolve(dirname(path), file)));
    const scripts = [path.slice(0, -TRACE.length), ...listed].filter((file) =>
      ownScripts.has(file),
    );
    if (path === reader) scripts.push(...reported.filter(isScript));
    for (const script of scripts) {
      for (const file of await storedFor(script)) {
        if (listed.has(file)) continue;
        listed.add(file);
        trace.files.push(toPosix(relative(dirname(path), file)));
        trace.fileHashes?.push(await hashOf(file));
      }
    }
    await writeFile(path, JSON.stringify(trace));
  }
}
