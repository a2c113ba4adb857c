// Makes each app as its project's generator would, beside one shared install of the toolchains.
import { cpSync, mkdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join, resolve } from 'node:path';
import ours from '../../package.json';
import { copyPackageInto, run } from '../react/install';
import { repoRoot } from '../support/bundle';

export const TOOLCHAINS = join(import.meta.dirname, 'toolchains');

export const ENV = {
  ...process.env,
  NODE_ENV: undefined,
  CI: 'true',
  NO_COLOR: '1',
  NEXT_TELEMETRY_DISABLED: '1',
  NODE_OPTIONS: `--require ${JSON.stringify(join(repoRoot, 'e2e/react/nextjs/offline.cjs'))}`,
  // Keeps create-next-app's saved preferences out of the home folder.
  XDG_CONFIG_HOME: join(TOOLCHAINS, '.tmp'),
  npm_config_update_notifier: 'false',
};

/** Runs a command of the app's toolchain, and gives what it printed. */
export async function exec(cwd: string, ...command: string[]) {
  const bins = ['.', '../..', TOOLCHAINS].map((folder) =>
    resolve(cwd, folder, 'node_modules/.bin'),
  );
  const env = { ...ENV, PATH: [...bins, process.env.PATH].join(delimiter) };
  const { stdout, stderr } = await run(command[0], command.slice(1), { cwd, env }).catch(
    (error) => {
      throw new Error(`${command.join(' ')} failed:\n${error.stdout}${error.stderr}`);
    },
  );
  return stdout + stderr;
}

export function write(root: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    writeFileSync(join(root, name), text);
  }
}

export function rewrite(root: string, name: string, change: (text: string) => string) {
  write(root, { [name]: change(readFileSync(join(root, name), 'utf8')) });
}

async function makeApp(toolchain: string, name: string, generate: (root: string) => unknown) {
  const root = join(TOOLCHAINS, toolchain, '.tmp', name);
  rmSync(root, { recursive: true, force: true });
  mkdirSync(dirname(root), { recursive: true });
  await generate(root);
  await copyPackageInto(root);
  // Without these it would find the toolchains' older copies.
  for (const dependency of Object.keys(ours.dependencies)) {
    const link = join(root, 'node_modules/firebreak/node_modules', dependency);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(repoRoot, 'node_modules', dependency), link);
  }
  mkdirSync(join(root, 'node_modules/.bin'));
  symlinkSync('../firebreak/dist/cli.js', join(root, 'node_modules/.bin/firebreak'));
  rewrite(root, 'package.json', (text) =>
    text.replace(/"dependencies": ?\{/, '$&\n    "firebreak": "*",'),
  );
  return root;
}

const generated = (toolchain: string, name: string, generator: string, flags: string) =>
  makeApp(toolchain, name, (root) => exec(dirname(root), generator, name, ...flags.split(' ')));

export const createVite = () =>
  generated('bundlers', 'vite', 'create-vite', '--template=react-ts --no-interactive');

export const createRspack = () =>
  generated('bundlers', 'rspack', 'create-rspack', '--template=react-js --no-git');

/** The empty template, since the default one's build downloads fonts. */
export const createNextApp = () =>
  generated(
    'next',
    'next',
    'create-next-app',
    '--ts --app --src-dir --empty --no-tailwind --no-agent-feedback --skip-install --disable-git --yes',
  );

/** The template that create-react-app copies, with the scripts that it adds. */
export const createReactApp = () =>
  makeApp('cra', 'cra', (root) => {
    const find = createRequire(root).resolve;
    const template = find('cra-template-typescript/template.json');
    cpSync(join(dirname(template), 'template'), root, { recursive: true });
    const { dependencies, eslintConfig } = JSON.parse(readFileSync(template, 'utf8')).package;
    const manifest = {
      dependencies: { ...dependencies, react: '^19', 'react-dom': '^19', 'react-scripts': '5.0.1' },
      scripts: { build: 'react-scripts build', test: 'react-scripts test' },
      browserslist: ['>0.2%', 'not dead', 'not op_mini all'],
      eslintConfig,
    };
    write(root, { 'package.json': JSON.stringify(manifest, null, 2) });
    // This writes tsconfig.json.
    const verify = find('react-scripts/scripts/utils/verifyTypeScriptSetup');
    return run(process.execPath, ['-e', `require(${JSON.stringify(verify)})()`], { cwd: root });
  });

/** create-react-router downloads its template from GitHub, so this has the same layout in brief. */
export const createReactRouter = () =>
  makeApp('bundlers', 'react-router', (root) => {
    cpSync(join(import.meta.dirname, 'fixtures/react-router'), root, { recursive: true });
    const names = 'react react-dom react-router isbot @react-router/node @react-router/dev';
    const manifest = {
      type: 'module',
      scripts: { build: 'react-router build' },
      dependencies: Object.fromEntries(names.split(' ').map((name) => [name, '*'])),
    };
    const compilerOptions = {
      strict: true,
      noEmit: true,
      skipLibCheck: true,
      jsx: 'react-jsx',
      module: 'preserve',
      types: ['node'],
    };
    write(root, {
      'package.json': JSON.stringify(manifest, null, 2),
      'tsconfig.json': JSON.stringify({ compilerOptions, include: ['app', '*.ts'] }),
    });
  });
