import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { repoRoot } from '../support/bundle';

/** Calls `visit` for every node of the workspaces that run in browsers, their types aside. */
export function visitBrowserSources(visit: (node: ts.Node, program: ts.Program) => void) {
  const files = ['core', 'browser', 'react', 'transports'].flatMap((workspace) => {
    const folder = join(repoRoot, 'packages', workspace, 'src');
    return readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => /\.tsx?$/.test(name) && !/\.test\.|fixtures/.test(name))
      .map((name) => join(folder, name));
  });
  const settings = JSON.parse(readFileSync(join(repoRoot, 'tsconfig.base.json'), 'utf8'));
  const { options } = ts.convertCompilerOptionsFromJson(settings.compilerOptions, repoRoot);
  const program = ts.createProgram(files, options);
  // Makes the checker give every node its parent.
  program.getTypeChecker();

  function walk(node: ts.Node) {
    if (ts.isTypeNode(node)) return;
    visit(node, program);
    ts.forEachChild(node, walk);
  }
  for (const file of files) walk(program.getSourceFile(file));
}
