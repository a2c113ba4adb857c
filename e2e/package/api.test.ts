import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { repoRoot } from '../support/bundle';

const dist = join(repoRoot, 'dist');
const declarationFiles = (folder: string) =>
  readdirSync(folder)
    .filter((name) => name.endsWith('.d.ts'))
    .sort()
    .map((name) => join(folder, name));

test('the public API is as recorded; `npx vitest run e2e/package/api -u` records an addition', async () => {
  const entries = declarationFiles(dist);
  const files = [...entries, ...declarationFiles(join(dist, 'types'))];
  const program = ts.createProgram(files, { module: ts.ModuleKind.Node16, noLib: true, types: [] });
  const checker = program.getTypeChecker();
  const printer = ts.createPrinter({ removeComments: true });

  const exported = entries.map((file) => {
    const symbols = checker.getExportsOfModule(
      checker.getSymbolAtLocation(program.getSourceFile(file)),
    );
    return [`${basename(file, '.d.ts')}:`, ...symbols.map(({ name }) => `  ${name}`).sort()].join(
      '\n',
    );
  });
  const declarations = files.flatMap((file) => {
    const source = program.getSourceFile(file);
    return source.statements
      .filter(
        (statement) => !ts.isImportDeclaration(statement) && !ts.isExportDeclaration(statement),
      )
      .map((statement) => printer.printNode(ts.EmitHint.Unspecified, statement, source));
  });

  const snapshot = `${[...exported, ...declarations.sort()].join('\n\n')}\n`;
  await expect(snapshot).toMatchFileSnapshot('public-api.txt');
});
