import type { Reporter } from 'vitest/node';

const LIMIT_MINUTES = 10;

/** Ends the run and names the file when one hangs where no timeout of Vitest's applies. */
export function stuckFileReporter(): Reporter {
  const timers = new Map<string, NodeJS.Timeout>();
  return {
    onTestModuleQueued({ moduleId }) {
      const giveUp = (): void => {
        console.error(`${moduleId} has not finished in ${LIMIT_MINUTES} minutes.`);
        process.exit(1);
      };
      timers.set(moduleId, setTimeout(giveUp, LIMIT_MINUTES * 60_000).unref());
    },
    onTestModuleEnd: ({ moduleId }) => clearTimeout(timers.get(moduleId)),
  };
}
