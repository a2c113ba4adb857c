import type { Plugin } from 'vite';
import { bootSnippet, type BootOptions } from './boot';
import { endpointPlugin } from './dev';
import { checkOptions, PATH_RULE, type FirebreakOptions } from './options';
import { rollupPlugins, type BundlerPlugin } from './rollup-plugins';

export type { FirebreakOptions, StampedChunk } from './options';
export type { BundlerPlugin };

export interface ViteOptions extends FirebreakOptions {
  /** Adds the boot snippet to every page, to report a bundle that never reaches `init`. */
  boot?: BootOptions;
  /** The path that `init` posts to. `vite dev` and `vite preview` then take the reports themselves. */
  endpoint?: string;
}

/** Not at the very top, where it would push `<meta charset>` out of the first 1,024 bytes. */
function insertAboveScripts(page: string, element: string): string {
  const landmarks = page.matchAll(/<!--[^]*?-->|(<script\b|<\/head>|<body\b)/gi);
  const at = [...landmarks].find(([, tag]) => tag)?.index ?? page.length;
  return page.slice(0, at) + element + page.slice(at);
}

function bootPlugin(options: BootOptions): Plugin {
  const { html } = bootSnippet(options);
  return {
    name: 'firebreak:boot',
    transformIndexHtml: { order: 'post', handler: (page) => insertAboveScripts(page, html) },
  };
}

/** Stamps every chunk with a debug ID and moves its source map to the maps folder. */
export function firebreak({ boot, ...options }: ViteOptions = {}): BundlerPlugin[] {
  checkOptions(options, { endpoint: PATH_RULE });
  let root = process.cwd();
  const mapPlugins = (): Plugin[] => rollupPlugins(options, () => root) as Plugin[];

  const configure: Plugin = {
    name: 'firebreak:config',
    config: ({ build }) => ({
      build: { sourcemap: options.keepMaps && build?.sourcemap === true ? true : 'hidden' },
      // Each worker is a build of its own, with its own plugins.
      worker: { plugins: mapPlugins },
    }),
    configResolved(config) {
      root = config.root;
    },
  };

  // Server bundles are not public, and their maps belong beside them.
  const forBuilds = [configure, ...mapPlugins(), ...(boot ? [bootPlugin(boot)] : [])].map(
    (plugin): Plugin => ({
      ...plugin,
      apply: (config, { command }) => command === 'build' && !config.build?.ssr,
      applyToEnvironment: ({ config }) => config.consumer === 'client',
    }),
  );
  return options.endpoint ? [...forBuilds, endpointPlugin(options.endpoint, options)] : forBuilds;
}
