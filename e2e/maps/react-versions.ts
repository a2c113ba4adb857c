import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { bundle, repoRoot } from '../support/bundle';
import { writeFiles } from './builds';

const OLDER = { 16: '16.14.0', 17: '17.0.2', 18: '18.3.1' };

async function install(version: string): Promise<string> {
  const folder = join(repoRoot, '.tmp', `react-${version}`);
  if (!existsSync(join(folder, 'node_modules/.package-lock.json'))) {
    const dependencies = { react: version, 'react-dom': version };
    writeFiles(folder, { 'package.json': JSON.stringify({ private: true, dependencies }) });
    const flags = ['--prefix', folder, '--prefer-offline', '--no-audit', '--ignore-scripts'];
    await promisify(execFile)('npm', ['install', ...flags], { cwd: folder });
  }
  return folder;
}

/** Bundles JSX with a production build of a major version of React, installing it if need be. */
export async function bundleWithReact(major: number, source: string, options = {}) {
  const resolveDir = major in OLDER ? await install(OLDER[major]) : repoRoot;
  const mount =
    major >= 18
      ? `import * as Client from 'react-dom/client';
         const mount = (element, options) => Client.createRoot(document.createElement('div'), options).render(element);`
      : `const mount = (element) => ReactDOM.render(element, document.createElement('div'));`;
  const contents = `import * as React from 'react'; import * as ReactDOM from 'react-dom'; ${mount}\n${source}`;
  return bundle('', {
    stdin: { contents, loader: 'jsx', resolveDir },
    jsx: 'transform',
    tsconfigRaw: {},
    ...options,
  });
}
