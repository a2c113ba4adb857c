import { spawnSync } from 'node:child_process';
import { delimiter, resolve } from 'node:path';

const env = {
  ...process.env,
  PATH: [resolve('node_modules/.bin'), process.env.PATH].join(delimiter),
  TURBO_TELEMETRY_DISABLED: '1',
};

/** Set-up prints to standard error, so that the output of `npm pack` stays its own. */
export const SET_UP = { stdio: /** @type {[0, 2, 2]} */ ([0, 2, 2]) };

/**
 * Runs a shell command with the repository's tools on the path, and exits if it fails.
 * @param {string} command
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 */
export function runOrExit(command, options) {
  const { status } = spawnSync(command, { stdio: 'inherit', shell: true, env, ...options });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * Runs tasks in the order that turbo.json gives, skipping those whose inputs are unchanged.
 * @param {string} tasks
 */
export function runTasks(tasks) {
  runOrExit(`turbo run ${tasks} --output-logs=errors-only`, SET_UP);
}
