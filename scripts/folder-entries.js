import { mkdirSync, writeFileSync } from 'node:fs';
import { join, posix } from 'node:path';

/** The entries that an app's own code imports. The package's `files` lists their folders. */
const ENTRIES = [
  'react',
  'plugins',
  'testing',
  'sentry',
  'otlp',
  'lazy',
  'lazy/sentry',
  'lazy/otlp',
];

/**
 * Tools that don't read `exports`, such as Create React App's Jest 27, look for `firebreak/react`
 * in a folder of that name. This writes such folders, each with a pointer into dist/.
 * @param {string} root
 */
export function writeFolderEntries(root) {
  for (const entry of ENTRIES) {
    const file = posix.join(posix.relative(entry, 'dist'), entry.replace('/', '-'));
    const pointers = { main: `${file}.cjs`, module: `${file}.js`, types: `${file}.d.cts` };
    mkdirSync(join(root, entry), { recursive: true });
    writeFileSync(join(root, entry, 'package.json'), `${JSON.stringify(pointers, null, 2)}\n`);
  }
}
