import { rmSync } from 'node:fs';
import type { Plugin, RollupOptions } from 'rollup';
import { dts } from 'rollup-plugin-dts';
import ts from 'typescript';
import { external, output } from './code';
import { browserEntries, nodeEntries } from './entries';

const FOLDER = '.tmp/declarations';
const entries = { ...browserEntries, ...nodeEntries };

/** Where the workspaces' names lead, in the sources or in their declarations. */
const pathsIn = (folder: string, extension: string): Record<string, string[]> => ({
  '@firebreak/server/internal': [`./${folder}/server/src/internal.${extension}`],
  '@firebreak/server/source': [`./${folder}/server/src/symbolicate/source/index.${extension}`],
  '@firebreak/*': [`./${folder}/*/src/index.${extension}`],
});

/** Given sources, the bundling plugin makes a program for each entry's folder, at four times the cost. */
const emitDeclarations: Plugin = {
  name: 'emit-declarations',
  options() {
    const { compilerOptions } = ts.readConfigFile('tsconfig.base.json', (path) =>
      ts.sys.readFile(path),
    ).config as { compilerOptions: object };
    const settings = {
      ...compilerOptions,
      noEmit: false,
      noCheck: true,
      declaration: true,
      emitDeclarationOnly: true,
      rootDir: 'packages',
      outDir: FOLDER,
      paths: pathsIn('packages', 'ts'),
    };
    const { options } = ts.parseJsonConfigFileContent(
      { compilerOptions: settings, files: Object.values(entries) },
      ts.sys,
      process.cwd(),
    );
    rmSync(FOLDER, { recursive: true, force: true });
    const [problem] = ts.createProgram(Object.values(entries), options).emit().diagnostics;
    if (problem)
      this.error(
        `${problem.file?.fileName}: ${ts.flattenDiagnosticMessageText(problem.messageText, ' ')}`,
      );
  },
};

const declarationOf = (source: string): string =>
  source.replace(/^packages(.*)\.tsx?$/, `${FOLDER}$1.d.ts`);

export const declarations: RollupOptions = {
  input: Object.fromEntries(
    Object.entries(entries).map(([name, source]) => [name, declarationOf(source)]),
  ),
  external,
  plugins: [
    emitDeclarations,
    dts({ tsconfig: 'tsconfig.base.json', compilerOptions: { paths: pathsIn(FOLDER, 'd.ts') } }),
  ],
  output: [output('es', 'd.ts', 'types'), output('es', 'd.cts', 'types')],
};
