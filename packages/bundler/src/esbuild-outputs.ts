import { createHash } from 'node:crypto';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { relative, resolve } from 'node:path';
import type { BuildResult } from 'esbuild';
import { toPosix } from './paths';

/** A build's files by absolute path, whether esbuild wrote them or returned them. */
interface Outputs {
  paths: string[];
  read: (path: string) => Promise<string> | string;
  write: (path: string, text: string) => Promise<void> | void;
  remove: (path: string) => Promise<void> | void;
}

export function outputsOf({ outputFiles, metafile }: BuildResult, root: string): Outputs {
  if (!outputFiles) {
    const paths = Object.keys(metafile?.outputs ?? {}).map((path) => resolve(root, path));
    return {
      paths,
      read: (path) => readFile(path, 'utf8'),
      write: writeFile,
      remove: (path) => rm(path, { force: true }),
    };
  }
  const indexOf = (path: string): number => outputFiles.findIndex((file) => file.path === path);
  return {
    paths: outputFiles.map(({ path }) => path),
    read: (path) => outputFiles[indexOf(path)]?.text ?? '',
    write(path, text) {
      const hash = createHash('sha256').update(text).digest('base64url').slice(0, 11);
      outputFiles[indexOf(path)] = { path, text, hash, contents: Buffer.from(text) };
    },
    remove: (path) => void outputFiles.splice(indexOf(path), 1),
  };
}

/** By their maps, since `outfile` and `outExtension` can give a script any name. */
export const mappedOutputs = ({ paths }: Outputs): string[] =>
  paths.filter((path) => paths.includes(`${path}.map`));

export async function removeMaps(result: BuildResult, root: string): Promise<void> {
  const outputs = outputsOf(result, root);
  for (const path of mappedOutputs(outputs)) {
    await outputs.remove(`${path}.map`);
    delete result.metafile?.outputs[toPosix(relative(root, `${path}.map`))];
  }
}
