import { randomUUID } from 'node:crypto';
import { chmod, readdir, rename, rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';

/** The files under a folder, in a fixed order. Links are not followed. */
export async function listFiles(folder: string): Promise<string[]> {
  const files: string[] = [];
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (entry.isFile()) files.push(path);
    else if (entry.isDirectory() && entry.name !== 'node_modules')
      files.push(...(await listFiles(path)));
  }
  return files.sort();
}

/** A reader may come at any moment and a disk may fill up, so a file changes whole or not at all. */
export async function writeWhole(path: string, content: string | Buffer): Promise<void> {
  const temporary = join(path, '..', `${randomUUID()}.tmp`);
  const existing = await stat(path).catch(() => undefined);
  try {
    await writeFile(temporary, content);
    if (existing) await chmod(temporary, existing.mode);
    await rename(temporary, path);
  } finally {
    await rm(temporary, { force: true });
  }
}
