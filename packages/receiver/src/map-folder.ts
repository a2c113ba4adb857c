import { randomUUID } from 'node:crypto';
import { mkdir, open, readFile, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inspectMap, pathForDebugId } from '@firebreak/server/internal';

/** The symbolicator may be reading, and the power may fail, so a file appears whole or not at all. */
async function writeWhole(path: string, content: Uint8Array | string): Promise<void> {
  const temporary = `${path}.${randomUUID()}.tmp`;
  try {
    const file = await open(temporary, 'wx');
    await file
      .writeFile(content)
      .then(() => file.sync())
      .finally(() => file.close());
    await rename(temporary, path);
  } finally {
    await rm(temporary, { force: true });
  }
}

/** A map of another size may be from an earlier build, which stays, or a copy that was cut short. */
export async function hasMap(folder: string, debugId: string, bytes?: number): Promise<boolean> {
  const path = pathForDebugId(folder, debugId);
  try {
    if ((await stat(path)).size !== bytes) await inspectMap(await readFile(path));
    return true;
  } catch {
    return false;
  }
}

/** Adds a map to a folder of format 1, under its debug ID and the names of its scripts. */
export async function addMap(
  folder: string,
  { debugId, names, content }: { debugId: string; names: string[]; content: Uint8Array },
): Promise<void> {
  await mkdir(folder, { recursive: true });
  const format = join(folder, 'format.json');
  await stat(format).catch(() => writeWhole(format, '{ "version": 1 }\n'));
  // The names first: once the map is there, nobody will send it again.
  for (const name of names) {
    await mkdir(join(folder, 'names', name), { recursive: true });
    await writeFile(join(folder, 'names', name, debugId), '');
  }
  await writeWhole(pathForDebugId(folder, debugId), content);
}
