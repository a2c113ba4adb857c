import { parseArgs } from 'node:util';
import { ensureChromium, ensureFirefoxAndWebKit } from './browsers';
import { runOrExit, runTasks } from './commands.js';

const { values } = parseArgs({
  options: { all: { type: 'boolean' }, 'slow-only': { type: 'boolean' } },
});

ensureChromium();
runTasks('build lint typecheck unused');
if (!values['slow-only']) {
  runOrExit('turbo run test --continue');
  runOrExit('vitest run --project e2e --project start');
}

if (values.all) {
  ensureFirefoxAndWebKit();
  runOrExit('vitest run --project slow');
  runOrExit('tsx scripts/check-package.ts');
  runOrExit('tsx scripts/check-readme.ts');
}
