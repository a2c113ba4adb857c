import { existsSync } from 'node:fs';
import { copyFile, mkdir, rm } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { listFiles, writeWhole } from '../files';
import { DEFAULT_FOLDER, mapPath, noMapWarning, saveMaps } from '../maps-folder';
import type { FirebreakOptions } from '../options';
import { isInside, isMap, isScript, toPosix, withoutCompression } from '../paths';
import { hashChanges, holdsStaleHash, mayHoldHashes, renewHashes } from './integrity';
import { plan, type Job } from './plan';

export interface InjectOptions extends FirebreakOptions {
  /** The project's folder. Default: the working directory. */
  root?: string;
  /** Files outside the build's folder that hold its scripts' integrity hashes. */
  integrityFiles?: string[];
  /** False for a framework's output, where many scripts are data. */
  warnOfUnmapped?: boolean;
  /** The scripts never run in a browser. */
  isServer?: boolean;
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

/** Data that Next.js writes as scripts, with no code to map. */
const NEXT_MANIFEST = /\/_\w+Manifest\.js$/;

/** Maps of stylesheets and of scripts that are gone: of no use to us, but not ours to delete. */
async function setAside(path: string, folder: string, maps: string): Promise<void> {
  const target = join(maps, 'other', relative(folder, path));
  await mkdir(dirname(target), { recursive: true });
  await copyFile(path, target);
}

async function removeMaps(files: string[], jobs: Job[], folder: string, maps: string | false) {
  const stored = new Set(jobs.flatMap(({ mapFile }) => mapFile ?? []));
  const others = files.filter((file) => isMap(withoutCompression(file)) && !stored.has(file));
  if (maps) for (const path of others) await setAside(path, folder, maps);
  for (const path of [...stored, ...others]) await rm(path);
}

function staleCopies(files: string[], edits: Job[]): string[] {
  const edited = new Set(edits.map(({ path }) => path));
  return files.filter((file) => !edited.has(file) && edited.has(withoutCompression(file)));
}

/** Stamps the scripts of a finished build and moves their maps to the maps folder. */
export async function inject(outputFolder: string, options: InjectOptions): Promise<InjectResult> {
  const {
    root = process.cwd(),
    keepMaps = false,
    isServer = false,
    warnOfUnmapped = true,
  } = options;
  const folder = resolve(outputFolder);
  const maps = options.maps !== false && resolve(root, options.maps ?? DEFAULT_FOLDER);
  if (maps && isInside(folder, maps)) {
    throw new Error(
      `The maps folder ${options.maps ?? DEFAULT_FOLDER} is inside ${outputFolder}, where it would be public. Name the build's output folder, or choose another with --maps.`,
    );
  }
  const files = await listFiles(folder);
  const build = { root, keepMaps, isServer, files: new Set(files) };
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const jobs: Job[] = [];
  let alreadyDone = 0;

  for (const path of files.filter(isScript)) {
    const fileName = toPosix(relative(folder, path));
    const planned = await plan(path, fileName, build);
    if ('chunk' in planned) jobs.push(planned);
    else if (maps && planned.debugId && existsSync(mapPath(maps, planned.debugId))) alreadyDone++;
    else if (warnOfUnmapped && !NEXT_MANIFEST.test(fileName))
      warn(noMapWarning(fileName, 'If it is your code, turn on source maps and build again.'));
  }

  const edits = jobs.filter(({ before, after }) => !before.equals(after));
  const newHashes = new Map(edits.flatMap(({ before, after }) => hashChanges(before, after)));
  const pinning = jobs.find(({ text }) => holdsStaleHash(text, newHashes));
  if (pinning) {
    throw new Error(
      `${pinning.chunk.fileName} holds integrity hashes of other scripts, which a stamp would break. Use Firebreak's plugin for your bundler. Nothing was changed.`,
    );
  }

  // Maps are safe in their folder before the build is touched.
  const chunks = jobs.map(({ chunk }) => chunk);
  await saveMaps(chunks, { maps, upload: options.upload }, { root, output: folder, warn });
  for (const { path, mapFile, after, map } of edits) {
    await writeWhole(path, after);
    if (keepMaps && mapFile) await writeWhole(mapFile, JSON.stringify(map));
  }
  await renewHashes([...files.filter(mayHoldHashes), ...(options.integrityFiles ?? [])], newHashes);
  for (const copy of staleCopies(files, edits)) {
    warn(
      `${relative(folder, copy)} was compressed before its script was stamped. Compress it again.`,
    );
  }
  if (!keepMaps) await removeMaps(files, jobs, folder, maps);
  return { stamped: edits.length, collected: jobs.length - edits.length, alreadyDone, warnings };
}
