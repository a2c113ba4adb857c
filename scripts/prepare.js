// npm runs this on install, on pack, and several times for an install from git, hence turbo's cache.
import { existsSync } from 'node:fs';
import { runTasks } from './commands.js';
import { ensureInstalled } from './install.js';

// Only for `npm pack` on a fresh clone: otherwise an install may be under way around us.
if (!existsSync('node_modules')) ensureInstalled('.');
runTasks('//#build');
