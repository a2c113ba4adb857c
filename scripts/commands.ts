import { spawnSync } from 'node:child_process';
import { delimiter, resolve } from 'node:path';

const env = {
  ...process.env,
  PATH: [resolve('node_modules/.bin'), process.env.PATH].join(delimiter),
  TURBO_TELEMETRY_DISABLED: '1',
};

/** Runs a shell command with the repository's tools on the path, and exits if it fails. */
export function runOrExit(command: string): void {
  const { status } = spawnSync(command, { stdio: 'inherit', shell: true, env });
  if (status !== 0) process.exit(status ?? 1);
}

/** Runs tasks in the order that turbo.json gives, skipping those whose inputs are unchanged. */
export function runTasks(tasks: string): void {
  runOrExit(`turbo run ${tasks} --output-logs=errors-only`);
}
