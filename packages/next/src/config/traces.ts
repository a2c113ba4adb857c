import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { listStoredMaps, toPosix } from '@firebreak/bundler';
import type { BuildFolders } from './next-config';

/** A list of the files that one entry needs at run time. */
interface Trace {
  files: string[];
  /** Turbopack's: one for each file. */
  fileHashes?: string[];
}

async function addToTrace(path: string, files: string[]): Promise<void> {
  const trace = JSON.parse(await readFile(path, 'utf8')) as Trace;
  const listed = new Set(trace.files);
  for (const file of files) {
    const entry = toPosix(relative(dirname(path), file));
    if (listed.has(entry)) continue;
    trace.files.push(entry);
    // A stored file never changes, so its name stands for its content.
    trace.fileHashes?.push(createHash('sha256').update(entry).digest('hex').slice(0, 32));
  }
  await writeFile(path, JSON.stringify(trace));
}

/**
 * Lists the maps as files that the server needs, which is how they reach a standalone folder or a
 * host's functions. `outputFileTracingIncludes` cannot do it: Turbopack applies that too early.
 */
export async function addToTraces(
  maps: string,
  { projectDir, distDir }: BuildFolders,
  route: string,
): Promise<void> {
  if (!existsSync(maps)) return;
  const files = await listStoredMaps(maps);
  const server = resolve(projectDir, distDir, 'server');
  const entries = ['instrumentation', `app${route}/route`, `pages${route}`];
  const traces = entries.map((entry) => join(server, `${entry}.js.nft.json`)).filter(existsSync);
  for (const trace of traces) await addToTrace(trace, files);
}
