import { appendFileSync, cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { repoRoot } from '../support/bundle';
import { fixturePath } from './fixture';

const entries = [
  ...readFileSync(fixturePath('public-api.txt'), 'utf8').matchAll(/^(\w+):\n((?: {2}\w+\n)+)/gm),
].map(([, entry, names]) => ({ entry, names: names.trim().split(/\s+/) }));

const today = (entry: string) => join(repoRoot, 'dist', `${entry}.js`);
const releasedFolder = join(repoRoot, '.tmp/released-declarations');
const released = (entry: string) => join(releasedFolder, `${entry}.js`);

/** A class with private members is compatible with itself alone, so its props stand in for it. */
const NOMINAL = 'ErrorBoundary';

function compile(name: string, source: string) {
  const file = join(repoRoot, '.tmp', name);
  cpSync(fixturePath('declarations'), releasedFolder, { recursive: true });
  // A client is something that the package hands out, so it may gain methods.
  appendFileSync(
    join(releasedFolder, 'types/contract-B2tnG_iL.d.ts'),
    `interface Client extends Pick<Today, 'addPlugin' | 'setConsent'> {}
    import type { Client as Today } from '${today('index')}';`,
  );
  writeFileSync(file, source);
  const program = ts.createProgram([file], {
    strict: true,
    skipLibCheck: true,
    noEmit: true,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    types: ['node'],
  });
  return ts
    .getPreEmitDiagnostics(program)
    .map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'));
}

test('every released name is still exported, and takes and gives what it did', () => {
  expect(entries).toHaveLength(12);
  const checks = entries.map(({ entry, names }) => {
    const imported = names.map((name) => `${name} as ${entry}_${name}`).join(', ');
    return `
      import type { ${imported} } from '${today(entry)}';
      import * as ${entry}Today from '${today(entry)}';
      import type * as ${entry}Released from '${released(entry)}';
      export const ${entry}: Omit<typeof ${entry}Released, '${NOMINAL}'> = ${entry}Today;`;
  });
  const props = `
    declare const releasedProps: reactReleased.ErrorBoundaryProps;
    export const props: reactToday.ErrorBoundaryProps = releasedProps;`;
  expect(compile('released-api.ts', checks.join('\n') + props)).toEqual([]);
});
