import { existsSync } from 'node:fs';
import { copyFile, mkdir, rm } from 'node:fs/promises';
import { dirname, join, relative, resolve } from 'node:path';
import { listFiles, writeWhole } from '../files';
import { DEFAULT_FOLDER, mapPath, noMapWarning, saveMaps } from '../maps-folder';
import type { FirebreakOptions } from '../options';
import { isInside, isMap, isScript, toPosix, withoutCompression } from '../paths';
import {
  findIntegrityHashes,
  hashChanges,
  holdsStaleHash,
  mayHoldHashes,
  renewHashes,
  type HashChanges,
} from './integrity';
import { plan, type Build, type Job } from './plan';

export interface InjectOptions extends FirebreakOptions {
  /** The project's folder. Default: the working directory. */
  root?: string;
  /** The output of a framework that we drive: its maps are sound, and many scripts are data. */
  isFramework?: boolean;
  /** Changes no script. One without an ID of its own is then found by its file name. */
  leaveScripts?: boolean;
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
  /** Stamped scripts whose integrity hashes had to be renewed, if there were any. */
  pinned?: number;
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

/** For a build that was injected with `keepMaps`, once other tools have read its maps. */
export async function removePublicMaps(folder: string): Promise<void> {
  await removeMaps(await listFiles(folder), [], folder, false);
}

function refusePinningScripts(jobs: Job[], changes: HashChanges): void {
  const pinning = jobs.find(({ text }) => holdsStaleHash(text, changes));
  if (pinning) {
    throw new Error(
      `${pinning.chunk.fileName} holds integrity hashes of other scripts, which a stamp would break. Use Firebreak's plugin for your bundler. Nothing was changed.`,
    );
  }
}

/** Writes the stamps, and brings along what depends on the scripts' bytes. */
async function applyEdits(edits: Job[], changes: HashChanges, build: Build): Promise<void> {
  const { output, keepMaps, warn } = build;
  const files = [...build.files];
  for (const { path, mapFile, after, map } of edits) {
    await writeWhole(path, after);
    if (keepMaps && mapFile) await writeWhole(mapFile, JSON.stringify(map));
  }
  const holders = files.filter((file) => mayHoldHashes(file) || isScript(file));
  const edited = new Set([
    ...edits.map(({ path }) => path),
    ...(await renewHashes(holders, changes)),
  ]);
  for (const copy of files.filter(
    (file) => !edited.has(file) && edited.has(withoutCompression(file)),
  )) {
    warn(
      `${relative(output, copy)} was compressed before its file was changed. Compress it again.`,
    );
  }
}

/** Stamps the scripts of a finished build and moves their maps to the maps folder. */
export async function inject(outputFolder: string, options: InjectOptions): Promise<InjectResult> {
  const { root = process.cwd(), keepMaps = false, upload } = options;
  const { isServer = false, isFramework = false, leaveScripts = false } = options;
  const output = resolve(outputFolder);
  const maps = options.maps !== false && resolve(root, options.maps ?? DEFAULT_FOLDER);
  if (maps && isInside(output, maps)) {
    throw new Error(
      `The maps folder ${options.maps ?? DEFAULT_FOLDER} is inside ${outputFolder}, where it would be public. Name the build's output folder, or choose another with --maps.`,
    );
  }
  const files = await listFiles(output);
  const pins = await findIntegrityHashes(isFramework ? [] : files.filter(mayHoldHashes));
  const warnings: string[] = [];
  const warn = (message: string): void => void warnings.push(message);
  const settings = { keepMaps, isServer, isFramework, leaveScripts };
  const build: Build = { ...settings, root, output, files: new Set(files), pins, warn };
  const jobs: Job[] = [];
  let alreadyDone = 0;

  for (const path of files.filter(isScript)) {
    const fileName = toPosix(relative(output, path));
    const planned = await plan(path, fileName, build);
    if ('chunk' in planned) jobs.push(planned);
    else if (maps && planned.debugId && existsSync(mapPath(maps, planned.debugId))) alreadyDone++;
    else if (!isFramework && !NEXT_MANIFEST.test(fileName)) {
      const remedy = 'If it is your code, turn on source maps and build again.';
      warn(noMapWarning(fileName, [planned.problem ?? [], remedy].flat().join(' ')));
    }
  }

  const edits = jobs.filter(({ before, after }) => !before.equals(after));
  const changes = new Map(edits.flatMap(({ before, after }) => hashChanges(before, after)));
  refusePinningScripts(jobs, changes);

  // Maps are safe in their folder before the build is touched.
  const byCode = jobs.filter(({ isPinned }) => isPinned || isFramework);
  const codeIds = new Set(byCode.map(({ chunk }) => chunk.debugId));
  const chunks = jobs.map(({ chunk }) => chunk);
  await saveMaps(chunks, { maps, upload }, { root, output, warn, codeIds });
  await applyEdits(edits, changes, build);
  if (!keepMaps) await removeMaps(files, jobs, output, maps);
  const pinned = edits.filter(({ isPinned }) => isPinned).length;
  const counts = { stamped: edits.length, collected: jobs.length - edits.length, alreadyDone };
  return { ...counts, warnings, ...(pinned > 0 && { pinned }) };
}
