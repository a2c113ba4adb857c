import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { repoRoot } from '../support/bundle';
import { pathIn, RELEASES } from './fixture';

/** A class with private members is compatible with itself alone, so its props stand in for it. */
const NOMINAL = 'ErrorBoundary';

const ENTRY_COUNTS = { '49aafba': 12, '96cc840': 17 };

const today = (entry: string) => join(repoRoot, 'dist', `${entry}.js`);
const folderOf = (release: string) => join(repoRoot, '.tmp/released-declarations', release);

function entriesOf(release: string) {
  const list = readFileSync(pathIn(release, 'public-api.txt'), 'utf8');
  return [...list.matchAll(/^([\w-]+):\n((?: {2}\w+\n)+)/gm)].map(([, entry, names]) => ({
    entry,
    names: names.trim().split(/\s+/),
  }));
}

/** Writes a program that compiles only if today's entries can stand in for the release's. */
function writeProgram(release: string): string {
  const folder = folderOf(release);
  cpSync(pathIn(release, 'declarations'), folder, { recursive: true });
  const checks = entriesOf(release).map(({ entry, names }) => {
    const id = entry.replace('-', '_');
    const imported = names.map((name) => `${name} as ${id}_${name}`).join(', ');
    return `
      import type { ${imported} } from '${today(entry)}';
      import * as ${id}Today from '${today(entry)}';
      import type * as ${id}Released from './${entry}.js';
      export const ${id}: Omit<typeof ${id}Released, '${NOMINAL}'> = ${id}Today;`;
  });
  const props = `
    declare const releasedProps: reactReleased.ErrorBoundaryProps;
    export const props: reactToday.ErrorBoundaryProps = releasedProps;`;
  const file = join(folder, 'program.ts');
  writeFileSync(file, checks.join('\n') + props);
  return file;
}

test('every released name is still exported, and takes and gives what it did', () => {
  for (const release of RELEASES) expect(entriesOf(release)).toHaveLength(ENTRY_COUNTS[release]);
  const files = RELEASES.map(writeProgram);
  // A client is something that the package hands out, so it may gain methods.
  appendFileSync(
    join(folderOf('49aafba'), 'types/contract-B2tnG_iL.d.ts'),
    `interface Client extends Pick<Today, 'addPlugin' | 'setConsent'> {}
    import type { Client as Today } from '${today('index')}';`,
  );
  const program = ts.createProgram(files, {
    strict: true,
    skipLibCheck: true,
    noEmit: true,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: ['node'],
  });
  const problems = ts
    .getPreEmitDiagnostics(program)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
  expect(problems).toEqual([]);
});
