// Installs the package as users do, from the tarball and from git, into empty folders, and uses it.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { installNode, NODE_MAJORS } from '../e2e/node-versions/install';
import manifest from '../package.json';

const repo = process.cwd();
const scratch = mkdtempSync(join(tmpdir(), 'firebreak-package-'));
const tool = (name: string): string => join(repo, 'node_modules/.bin', name);
const run = (cwd: string, command: string, ...args: string[]): string =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

/** Returns what npm warned of. */
function install(app: string, ...packages: string[]): string {
  const args = ['install', '--prefer-offline', '--no-audit', '--no-fund', ...packages];
  const { status, stderr } = spawnSync('npm', args, { cwd: app, encoding: 'utf8' });
  assert.equal(status, 0, stderr);
  return stderr;
}

const entries = Object.keys(manifest.exports)
  .filter((path) => !path.endsWith('.json'))
  .map((path) => `firebreak${path.slice(1)}`);

const needReact = ['firebreak/react', 'firebreak/next/client'];

function checkLoads(app: string, names: string[], node = process.execPath): void {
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
  run(app, node, '--input-type=module', '--eval', script);
}

function checkTypes(app: string): void {
  const imports = entries.map((name, index) => `export * as entry${index} from '${name}';`);
  const misuse = "import { init } from 'firebreak';\n// @ts-expect-error\ninit({ endpoint: 1 });";
  const files = ['esm.mts', 'cjs.cts'];
  for (const file of files) writeFileSync(join(app, file), [...imports, misuse].join('\n'));
  run(app, tool('tsc'), '--strict', '--noEmit', '--module', 'node16', '--types', 'node', ...files);
}

/** With no `libsql` installed, so the inbox is on Node's own SQLite. */
async function checkInbox(app: string, node: string): Promise<void> {
  const command = 'node_modules/firebreak/dist/cli.js serve --port 0 --quiet'.split(' ');
  const serve = spawn(node, command, { cwd: app, stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    const signal = AbortSignal.timeout(60_000);
    const [banner] = (await once(serve.stdout, 'data', { signal })) as [Buffer];
    const url = /http:\/\/127\.0\.0\.1:\d+/.exec(String(banner))?.[0];
    const script = `const client = require('firebreak').createClient({ endpoint: '${url}/events' });
      client.captureException(new Error(process.version));
      client.close();`;
    run(app, node, '--eval', script);
    const listed = await (await fetch(`${url}/api/groups`)).text();
    assert.ok(listed.includes(run(app, node, '--version').trim()), listed);
  } finally {
    serve.kill();
    await once(serve, 'close');
  }
}

function checkInstall(name: string, source: string): string {
  const app = join(scratch, name);
  mkdirSync(app);
  writeFileSync(join(app, 'package.json'), '{ "private": true }');
  assert.doesNotMatch(install(app, source), /install-scripts/);

  for (const peer of Object.keys(manifest.peerDependencies)) {
    assert.ok(!existsSync(join(app, 'node_modules', peer)), `${peer} is an optional peer`);
  }
  checkLoads(
    app,
    entries.filter((entry) => !needReact.includes(entry)),
  );
  assert.equal(run(app, 'node_modules/.bin/firebreak', '--version').trim(), manifest.version);

  install(app, 'react@19', '@types/react@19', '@types/node@20');
  checkLoads(app, needReact);
  for (const file of ['react.js', 'react.cjs']) {
    assert.match(
      readFileSync(join(app, 'node_modules/firebreak/dist', file), 'utf8'),
      /^['"]use client['"]/,
    );
  }
  checkTypes(app);
  console.log(`The install from ${name} works.`);
  return app;
}

try {
  run(repo, 'npm', 'pack', '--pack-destination', scratch);
  const tarball = join(scratch, `firebreak-${manifest.version}.tgz`);
  run(repo, tool('publint'), 'run', '--strict', tarball);
  run(repo, tool('attw'), tarball);
  const app = checkInstall('tarball', tarball);
  for (const major of NODE_MAJORS) {
    const node = installNode(major);
    checkLoads(app, entries, node);
    await checkInbox(app, node);
    console.log(`It works on Node ${major}.`);
  }
  checkInstall('git', `git+${pathToFileURL(repo).href}`);
} catch (error) {
  const { message, stdout = '' } = error as Error & { stdout?: string };
  console.error(message, stdout);
  process.exitCode = 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
