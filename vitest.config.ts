import { defaultExclude, defineConfig } from 'vitest/config';

const slow = 'e2e/**/*.slow.test.ts';
const inBrowser = { testTimeout: 90_000, hookTimeout: 300_000 };

export default defineConfig({
  test: {
    maxWorkers: 2,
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
      { test: { name: 'slow', include: [slow], ...inBrowser } },
    ],
  },
});
