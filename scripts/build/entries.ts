export type Entries = Record<string, string>;

export const browserEntries: Entries = {
  index: 'packages/browser/src/index.ts',
  lazy: 'packages/browser/src/lazy/index.ts',
  plugins: 'packages/browser/src/plugins/index.ts',
  react: 'packages/react/src/index.ts',
  testing: 'packages/core/src/testing.ts',
  sentry: 'packages/transports/src/sentry/index.ts',
  otlp: 'packages/transports/src/otlp/index.ts',
  'lazy-sentry': 'packages/transports/src/lazy/sentry.ts',
  'lazy-otlp': 'packages/transports/src/lazy/otlp.ts',
  'next-client': 'packages/next/src/client.ts',
};

export const nodeEntries: Entries = {
  server: 'packages/server/src/index.ts',
  vite: 'packages/bundler/src/vite.ts',
  rollup: 'packages/bundler/src/rollup.ts',
  webpack: 'packages/bundler/src/webpack.ts',
  esbuild: 'packages/bundler/src/esbuild.ts',
  boot: 'packages/bundler/src/boot/index.ts',
  next: 'packages/next/src/index.ts',
  'next-server': 'packages/next/src/server.ts',
  'react-router': 'packages/fullstack/src/react-router.ts',
};

export const binEntries: Entries = {
  cli: 'packages/cli/src/main.ts',
  'firebreak-map-worker': 'packages/server/src/symbolicate/work/worker.ts',
};
