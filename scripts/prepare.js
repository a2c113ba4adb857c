// Builds dist/ for `npm pack` and for an install from git. The latter runs only `prepare`, which in
// the package's own manifest would make npm warn of install scripts, so a workspace has it.
import { existsSync } from 'node:fs';
import { runTasks } from './commands.js';
import { writeFolderEntries } from './folder-entries.js';
import { ensureInstalled } from './install.js';

// Only for `npm pack` on a fresh clone: otherwise an install may be under way around us.
if (!existsSync('node_modules')) ensureInstalled('.');
runTasks('//#build');
writeFolderEntries('.');
