import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { repoRoot } from '../support/bundle';

/** The code block of a page under docs/ that opens with this file name as a comment. */
export function docSample(page: string, name: string): string {
  const blocks = readFileSync(join(repoRoot, 'docs', page), 'utf8').split(/^```.*\n/m);
  const block = blocks.find((text) => text.startsWith(`// ${name}\n`));
  if (!block) throw new Error(`docs/${page} has no sample ${name}`);
  return block;
}
