import { chmodSync, rmSync } from 'node:fs';
import type { RollupOptions } from 'rollup';
import { inboxPage } from './packages/inbox/build-page';
import { wireSchema } from './packages/server/build-schema';
import { browserBuilds } from './scripts/build/browser';
import { code } from './scripts/build/code';
import { declarations } from './scripts/build/declarations';
import { binEntries, nodeEntries } from './scripts/build/entries';

const cli = code(binEntries, 'node20', 'cli', false);
// npm sets the mode at install time only, and a linked example outlives a rebuild.
const executable = { name: 'executable', writeBundle: () => chmodSync('dist/cli.js', 0o755) };
cli.plugins = [cli.plugins, executable, inboxPage('dist/inbox'), wireSchema('schema.json')];

const parts: Record<string, RollupOptions[]> = {
  browser: browserBuilds,
  node: [code(nodeEntries, 'node20', 'node'), cli],
  types: [declarations],
};

// `PARTS=node npm run build` refreshes one part of dist/ in a few seconds.
const chosen = process.env.PARTS?.split(',');
if (!chosen) rmSync('dist', { recursive: true, force: true });

export default (chosen ?? Object.keys(parts)).flatMap((name) => {
  const part = parts[name];
  if (!part) throw new Error(`PARTS names "${name}". It takes ${Object.keys(parts).join(', ')}.`);
  return part;
});
