import { defaultExclude, defineConfig } from 'vitest/config';
import { stuckFileReporter } from './scripts/stuck-file-reporter.ts';

const slow = 'e2e/**/*.slow.test.ts';
const start = 'e2e/package/start.slow.test.ts';
const inBrowser = { testTimeout: 90_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
    reporters: ['default', stuckFileReporter()],
    projects: [
      { test: { name: 'unit', include: ['packages/**/*.test.{ts,tsx}'], testTimeout: 30_000 } },
      {
        test: {
          name: 'e2e',
          include: ['e2e/**/*.test.ts'],
          exclude: [...defaultExclude, slow],
          ...inBrowser,
        },
      },
      {
        test: { name: 'slow', include: [slow], exclude: [...defaultExclude, start], ...inBrowser },
      },
      // `npm start` writes dist/, which the other tests read, so it runs after them.
      { test: { name: 'start', include: [start], sequence: { groupOrder: 1 }, ...inBrowser } },
    ],
  },
});
