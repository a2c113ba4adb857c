export { sentryEsbuildPlugin as esbuild } from '@sentry/bundler-plugins/esbuild';
export { sentryRollupPlugin as rollup } from '@sentry/bundler-plugins/rollup';
export { sentryWebpackPlugin as webpack } from '@sentry/bundler-plugins/webpack';
export { sentryVitePlugin as vite } from '@sentry/vite-plugin';
export { unzipSync } from 'fflate';
