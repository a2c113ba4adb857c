import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { repoRoot } from '../support/bundle';

const MODULE_NOT_FOUND = 2307;

const read = (path: string) => readFileSync(join(repoRoot, path), 'utf8');
const pages = [
  'README.md',
  'CONTRIBUTING.md',
  ...readdirSync(join(repoRoot, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

test('every TypeScript snippet compiles against the built package', () => {
  const folder = join(repoRoot, '.tmp/snippets');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(join(folder, 'docs'), { recursive: true });
  const files = pages.flatMap((page) =>
    [...read(page).matchAll(/^ *```(tsx?)\n([^]*?)^ *```/gm)].map(([, extension, code], index) => {
      const file = join(folder, `${page}.${index + 1}.${extension}`);
      writeFileSync(file, `${code}\nexport {};\n`);
      return file;
    }),
  );
  expect(files.length).toBeGreaterThan(20);

  const { options } = ts.convertCompilerOptionsFromJson(
    JSON.parse(read('tsconfig.base.json')).compilerOptions,
    repoRoot,
  );
  const program = ts.createProgram(files, { ...options, types: ['node', 'vite/client'] });
  const problems = ts.getPreEmitDiagnostics(program).flatMap(({ code, file, messageText }) => {
    const text = ts.flattenDiagnosticMessageText(messageText, ' ');
    // The reader's own files and frameworks are not here.
    if (code === MODULE_NOT_FOUND && !text.includes("'firebreak")) return [];
    return `${relative(folder, file?.fileName ?? folder)}: ${text}`;
  });
  expect(problems).toEqual([]);
});

test('the README shows the main.tsx of the example', () => {
  expect(read('README.md')).toContain(read('examples/dashboard/src/main.tsx'));
});

test('every relative link leads to a file and a heading', () => {
  const anchorsOf = (page: string) =>
    [...read(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...read(page).matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)].flatMap(
      ([link, path, anchor]) => {
        const target = path ? join(dirname(page), path) : page;
        const isSound =
          existsSync(join(repoRoot, target)) && (!anchor || anchorsOf(target).includes(anchor));
        return isSound ? [] : `${page}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});
