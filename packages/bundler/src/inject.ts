import { existsSync } from 'node:fs';
import { copyFile, mkdir, readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { describeChunk, mapPath, noMapWarning, saveMaps } from './maps-folder';
import type { StampedChunk } from './options';
import {
  INTEGRITY,
  integrityChanges,
  listFiles,
  readMapOf,
  updateIntegrity,
} from './output-folder';
import { isInside, isMap, isScript, toPosix, withoutCompression } from './paths';
import { parseSourceMap, rebaseSources } from './source-map';
import { findDebugId, removeMapComment, stampChunk, type Stamped } from './stamp';

export interface InjectOptions {
  /** The maps folder. */
  maps: string;
  keepMaps: boolean;
}

export interface InjectResult {
  /** Scripts that were given a stamp. */
  stamped: number;
  /** Scripts that had a stamp, and whose map was collected. */
  collected: number;
  /** Scripts whose map an earlier run had moved. */
  alreadyDone: number;
  warnings: string[];
}

interface Job {
  path: string;
  mapFile: string | undefined;
  before: string;
  after: Stamped;
  chunk: StampedChunk;
}

/** Data that Next.js writes as scripts, with no code to map. */
const NEXT_MANIFEST = /\/_\w+Manifest\.js$/;

/** Works out a script's new content without writing, or returns undefined if it has no map. */
async function plan(
  path: string,
  fileName: string,
  before: string,
  files: Set<string>,
  keepMaps: boolean,
): Promise<Job | undefined> {
  const found = await readMapOf(path, before, files);
  if (!found) return undefined;
  const map = parseSourceMap(found.json);
  const portable = (stamped: Stamped['map']): Stamped['map'] =>
    rebaseSources(stamped, dirname(found.path ?? path), process.cwd());

  const after = stampChunk(before, map, portable(map));
  // An inline map is public and now out of date. A chunk that needed no stamp keeps its bytes.
  if (!found.path || (!keepMaps && after.code !== before))
    after.code = removeMapComment(after.code);
  const chunk = describeChunk(fileName, { ...after, map: portable(after.map) });
  return { path, mapFile: found.path, before, after, chunk };
}

/** Maps of stylesheets and of scripts that are gone: of no use to us, but not ours to delete. */
async function setAside(paths: string[], folder: string, maps: string): Promise<void> {
  for (const path of paths) {
    const target = join(maps, 'other', relative(folder, path));
    await mkdir(dirname(target), { recursive: true });
    await copyFile(path, target);
    await rm(path);
  }
}

/** Stamps the scripts of a finished build and moves their maps to the maps folder. */
export async function inject(outputFolder: string, options: InjectOptions): Promise<InjectResult> {
  const folder = resolve(outputFolder);
  const maps = resolve(options.maps);
  if (isInside(folder, maps)) {
    throw new Error(
      `The maps folder ${options.maps} is inside ${outputFolder}, where it would be public. Name the build's output folder, or choose another with --maps.`,
    );
  }
  const files = await listFiles(folder);
  const fileSet = new Set(files);
  const warnings: string[] = [];
  const jobs: Job[] = [];
  let alreadyDone = 0;

  for (const path of files.filter(isScript)) {
    const fileName = toPosix(relative(folder, path));
    const code = await readFile(path, 'utf8');
    const job = await plan(path, fileName, code, fileSet, options.keepMaps).catch(
      (error: Error) => {
        throw new Error(
          `The source map of ${fileName} cannot be read: ${error.message}. Nothing was changed.`,
          { cause: error },
        );
      },
    );
    const debugId = findDebugId(code);
    if (job) jobs.push(job);
    else if (debugId && existsSync(mapPath(maps, debugId))) alreadyDone += 1;
    else if (!NEXT_MANIFEST.test(fileName))
      warnings.push(
        noMapWarning(fileName, 'If it is your code, turn on source maps and build again.'),
      );
  }

  const edits = jobs.filter(({ before, after }) => before !== after.code);
  const newHashes = new Map(
    edits.flatMap(({ before, after }) => integrityChanges(before, after.code)),
  );
  const pinning = jobs.find(({ before }) =>
    before.match(INTEGRITY)?.some((hash) => newHashes.has(hash)),
  );
  if (pinning) {
    throw new Error(
      `${pinning.chunk.fileName} holds integrity hashes of other scripts, which a stamp would break. Use Firebreak's plugin for your bundler. Nothing was changed.`,
    );
  }

  // Maps are safe in their folder before the build is touched.
  const build = {
    root: process.cwd(),
    output: folder,
    warn: (message: string) => warnings.push(message),
  };
  await saveMaps(
    jobs.map(({ chunk }) => chunk),
    { maps },
    build,
  );
  for (const { path, mapFile, after } of edits) {
    await writeFile(path, after.code);
    if (options.keepMaps && mapFile) await writeFile(mapFile, JSON.stringify(after.map));
  }
  await updateIntegrity(files, newHashes);

  const editedPaths = new Set(edits.map(({ path }) => path));
  for (const copy of files.filter(
    (file) => !editedPaths.has(file) && editedPaths.has(withoutCompression(file)),
  )) {
    warnings.push(
      `${relative(folder, copy)} was compressed before its script was stamped. Compress it again.`,
    );
  }
  if (!options.keepMaps) {
    const stored = new Set(jobs.flatMap(({ mapFile }) => mapFile ?? []));
    for (const mapFile of stored) await rm(mapFile);
    await setAside(
      files.filter((file) => isMap(withoutCompression(file)) && !stored.has(file)),
      folder,
      maps,
    );
  }
  return { stamped: edits.length, collected: jobs.length - edits.length, alreadyDone, warnings };
}
