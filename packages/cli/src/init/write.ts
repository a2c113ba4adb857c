import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Failure } from '../command';
import { readText, type Change } from './plan';

/** Writes every file or none. In place, so that links, owners and modes stay. */
export function writeChanges(changes: Map<string, Change>): void {
  for (const [path, { before }] of changes) {
    if (readText(path) === before) continue;
    throw new Failure(`${path} has changed meanwhile, so nothing was written. Run this again.`, 1);
  }
  const touched: string[] = [];
  try {
    for (const [path, { after }] of changes) {
      mkdirSync(dirname(path), { recursive: true });
      touched.push(path);
      writeFileSync(path, after);
    }
  } catch (error) {
    for (const path of touched) {
      const { before } = changes.get(path)!;
      if (before === undefined) rmSync(path, { force: true });
      else if (readText(path) !== before) writeFileSync(path, before);
    }
    throw new Failure(`${(error as Error).message}. Nothing was changed.`, 1);
  }
}
