import { parseArgs } from 'node:util';
import { ensureChromium, ensureFirefoxAndWebKit } from './browsers';
import { runOrExit, runTasks } from './commands.js';

const { values } = parseArgs({
  options: { all: { type: 'boolean' }, 'slow-only': { type: 'boolean' } },
});

ensureChromium();
runTasks('build lint typecheck unused');
if (!values['slow-only']) runOrExit('vitest run --project unit --project e2e');

if (values.all) {
  ensureFirefoxAndWebKit();
  runOrExit('vitest run --project slow --project start');
  runOrExit('tsx scripts/check-package.ts');
  runOrExit('tsx scripts/check-readme.ts');
}
