import { resolve } from 'node:path';
import type { Plugin } from 'vite';
import { DEFAULT_FOLDER } from '../maps-folder';
import type { FirebreakOptions } from '../options';
import { serveEndpoint } from './endpoint';
import { createServedMaps } from './served-maps';

/** Makes `vite dev` and `vite preview` take reports at `endpoint`. */
export function endpointPlugin(
  endpoint: string,
  { maps = DEFAULT_FOLDER }: FirebreakOptions,
): Plugin {
  return {
    name: 'firebreak:endpoint',
    apply: 'serve',
    // Some plugins reload the page when any file changes, and each report changes the database.
    config: ({ server }) =>
      server?.watch === null ? {} : { server: { watch: { ignored: ['**/.firebreak/**'] } } },

    configureServer(server) {
      const { record, load } = createServedMaps(server);
      const { allowedHosts } = server.config.server;
      serveEndpoint(server, { endpoint, maps: load, allowedHosts });
      server.middlewares.use(record);
    },

    configurePreviewServer(server) {
      const { root, build, preview } = server.config;
      const folder = resolve(root, maps || build.outDir);
      serveEndpoint(server, { endpoint, maps: folder, allowedHosts: preview.allowedHosts });
    },
  };
}
