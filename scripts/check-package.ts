// Installs the package as users do, from the tarball and from git, into empty folders, and uses it.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import manifest from '../package.json';

const repo = process.cwd();
const scratch = mkdtempSync(join(tmpdir(), 'firebreak-package-'));
const tool = (name: string): string => join(repo, 'node_modules/.bin', name);
const run = (cwd: string, command: string, ...args: string[]): string =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });
const install = (app: string, ...packages: string[]): string =>
  run(app, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...packages);

const entries = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `firebreak${path.slice(1)}`);

function checkLoads(app: string, names: string[]): void {
  const script = `
    import assert from 'node:assert/strict';
    import { createRequire } from 'node:module';
    const require = createRequire(process.cwd() + '/');
    for (const name of ${JSON.stringify(names)}) {
      const exported = Object.keys(await import(name));
      assert.ok(exported.length > 0, name);
      assert.deepEqual(Object.keys(require(name)).sort(), exported.sort(), name);
    }
    const client = require('firebreak/testing').installTestClient();
    (await import('firebreak')).captureMessage('ESM and CJS share the default client');
    assert.equal(client.errors.length, 1);
    assert.ok(require('firebreak/schema.json').properties.events);`;
  run(app, process.execPath, '--input-type=module', '--eval', script);
}

function checkTypes(app: string): void {
  const imports = entries.map((name, index) => `export * as entry${index} from '${name}';`);
  const misuse = "import { init } from 'firebreak';\n// @ts-expect-error\ninit({ endpoint: 1 });";
  const files = ['esm.mts', 'cjs.cts'];
  for (const file of files) writeFileSync(join(app, file), [...imports, misuse].join('\n'));
  run(app, tool('tsc'), '--strict', '--noEmit', '--module', 'node16', '--types', 'node', ...files);
}

function checkInstall(name: string, source: string): void {
  const app = join(scratch, name);
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), '{ "private": true }');
  install(app, source);

  for (const peer of Object.keys(manifest.peerDependencies)) {
    assert.ok(!existsSync(join(app, 'node_modules', peer)), `${peer} is an optional peer`);
  }
  checkLoads(
    app,
    entries.filter((entry) => entry !== 'firebreak/react'),
  );
  assert.equal(run(app, 'node_modules/.bin/firebreak', '--version').trim(), manifest.version);

  install(app, 'react@19', '@types/react@19', '@types/node@20');
  checkLoads(app, ['firebreak/react']);
  for (const file of ['react.js', 'react.cjs']) {
    assert.match(
      readFileSync(join(app, 'node_modules/firebreak/dist', file), 'utf8'),
      /^['"]use client['"]/,
    );
  }
  checkTypes(app);
  console.log(`The install from ${name} works.`);
}

try {
  run(repo, 'npm', 'pack', '--pack-destination', scratch);
  const tarball = join(scratch, `firebreak-${manifest.version}.tgz`);
  run(repo, tool('publint'), 'run', '--strict', tarball);
  run(repo, tool('attw'), tarball);
  checkInstall('tarball', tarball);
  checkInstall('git', `git+${pathToFileURL(repo).href}`);
} catch (error) {
  const { message, stdout = '' } = error as Error & { stdout?: string };
  console.error(message, stdout);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
