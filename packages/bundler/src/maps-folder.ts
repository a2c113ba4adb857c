import { mkdir, readdir, readFile, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { writeWhole } from './files';
import type { FirebreakOptions, StampedChunk } from './options';
import { baseName, isInside, toPosix } from './paths';
import type { SourceMap } from './source-map';
import { findDebugId } from './stamp';

export const DEFAULT_FOLDER = '.firebreak/maps';
const FORMAT_VERSION = 1;

export interface Build {
  /** The project's folder. */
  root: string;
  /** The folder that gets published. */
  output: string;
  warn: (message: string) => void;
  /**
   * IDs that stand for a script's code alone. When only comments move, both maps fit the same
   * code, and the newer takes the place of the older: its lines are those of today's source.
   */
  codeIds?: Set<string>;
}

export const mapPath = (folder: string, debugId: string): string => join(folder, `${debugId}.map`);

const readIfPresent = (path: string): Promise<string | undefined> =>
  readFile(path, 'utf8').catch(() => undefined);

async function openFolder(folder: string): Promise<void> {
  await mkdir(folder, { recursive: true });
  const path = join(folder, 'format.json');
  const version = /"version":\s*(\d+)/.exec((await readIfPresent(path)) ?? '')?.[1];
  if (!version) await writeWhole(path, `{ "version": ${FORMAT_VERSION} }\n`);
  else if (Number(version) > FORMAT_VERSION) {
    throw new Error(
      `firebreak: ${folder} has format ${version}, and this version writes format ${FORMAT_VERSION}. Upgrade firebreak or choose another folder.`,
    );
  }
}

function positionsOf(json: string): string | undefined {
  try {
    const { mappings, sections } = JSON.parse(json) as SourceMap;
    return mappings ?? JSON.stringify(sections);
  } catch {
    return undefined;
  }
}

async function store(folder: string, chunk: StampedChunk, build: Build): Promise<void> {
  const path = mapPath(folder, chunk.debugId);
  const existing = (await readIfPresent(path)) ?? '';
  if (existing !== chunk.map) {
    const stored = positionsOf(existing);
    if (stored === undefined || build.codeIds?.has(chunk.debugId))
      await writeWhole(path, chunk.map);
    else if (stored !== positionsOf(chunk.map)) {
      build.warn(
        `${chunk.fileName} has the debug ID of an earlier build but another map. The earlier map stays; delete ${path} to use the new one.`,
      );
    }
  }
  // Empty files make an index that two folders can be merged into by copying.
  const nameFolder = join(folder, 'names', baseName(chunk.fileName));
  await mkdir(nameFolder, { recursive: true });
  await writeFile(join(nameFolder, chunk.debugId), '');
}

/** Adds a build's maps to the maps folder, and hands them to `upload`. */
export async function saveMaps(
  chunks: StampedChunk[],
  { maps = DEFAULT_FOLDER, keepMaps, upload }: FirebreakOptions,
  build: Build,
): Promise<void> {
  if (chunks.length === 0) return;
  if (maps !== false) {
    const folder = resolve(build.root, maps);
    // A build into the project's own folder is published file by file, or with its sources.
    if (!keepMaps && isInside(build.output, folder) && !isInside(build.output, build.root)) {
      throw new Error(
        `firebreak: the maps folder ${maps} is inside the build's output, where it would be public. Set \`maps\` to another folder.`,
      );
    }
    await openFolder(folder);
    for (const chunk of chunks) await store(folder, chunk, build);
  }
  await upload?.(chunks);
}

/** The files of a maps folder that a symbolicator reads for this script. */
export async function storedFilesOf(script: string, folder: string): Promise<string[]> {
  const names = join(folder, 'names', baseName(toPosix(script)));
  const indexed = await readdir(names).catch((): string[] => []);
  if (indexed.length === 0) return [];
  const ownId = findDebugId((await readIfPresent(script)) ?? '');
  return indexed
    .filter((debugId) => debugId === (ownId ?? debugId))
    .flatMap((id) => [join(folder, 'format.json'), mapPath(folder, id), join(names, id)]);
}

export const noMapWarning = (fileName: string, remedy: string): string =>
  `${fileName} has no source map, so its frames will stay minified. ${remedy}`;
