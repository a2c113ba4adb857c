// Runs a TypeScript file on a fresh clone. Plain JavaScript, since nothing is installed yet.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureInstalled } from './install.js';

ensureInstalled('.');
const [file = ''] = process.argv.splice(2, 1);
const { register } = await import('tsx/esm/api');
register();
await import(pathToFileURL(resolve(file)).href);
