import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { hasNewerFormat, normalizeDebugId } from '@firebreak/server/internal';
import { Failure } from '../command';

export interface LocalMap {
  debugId: string;
  path: string;
  bytes: number;
  /** The file names of its scripts. */
  names: string[];
}

const listOrNothing = (folder: string): Promise<string[]> => readdir(folder).catch(() => []);

async function readNames(folder: string): Promise<Map<string, string[]>> {
  const namesById = new Map<string, string[]>();
  for (const name of await listOrNothing(join(folder, 'names'))) {
    for (const id of await listOrNothing(join(folder, 'names', name))) {
      namesById.set(id, [...(namesById.get(id) ?? []), name]);
    }
  }
  return namesById;
}

async function explainEmpty(folder: string): Promise<Failure> {
  const files = await readdir(folder, { recursive: true }).catch(() => []);
  const advice = files.some((file) => file.endsWith('.map'))
    ? `Its maps have no debug IDs. If it is a build's output, run firebreak inject ${folder}, and then firebreak upload`
    : 'Build with the bundler plugin first, or name the folder that it wrote';
  return new Failure(`${folder} has no maps to upload. ${advice}.`, 2);
}

/** The maps of a folder that a bundler plugin or `firebreak inject` wrote. */
export async function findLocalMaps(folder: string): Promise<LocalMap[]> {
  const files = await readdir(folder).catch(({ code, message }: NodeJS.ErrnoException) => {
    if (code === 'ENOENT') throw new Failure(`${folder} is not there. Build first.`, 2);
    throw new Failure(code === 'ENOTDIR' ? `${folder} is a file. Name its folder.` : message, 2);
  });
  if (await hasNewerFormat(folder)) {
    throw new Failure(`${folder} has a newer format: upgrade firebreak.`, 2);
  }
  const namesById = await readNames(folder);
  const maps: LocalMap[] = [];
  for (const file of files.filter((name) => name.endsWith('.map')).sort()) {
    const debugId = normalizeDebugId(file.slice(0, -'.map'.length));
    if (!debugId) continue;
    const path = join(folder, file);
    maps.push({
      debugId,
      path,
      bytes: (await stat(path)).size,
      names: namesById.get(debugId) ?? [],
    });
  }
  if (maps.length === 0) throw await explainEmpty(folder);
  return maps;
}
