import type { Plugin } from 'vite';
import { bootSnippet, type BootOptions } from './boot';
import { endpointPlugin } from './dev';
import { BOOLEAN_RULE, checkOptions, PATH_RULE, type FirebreakOptions } from './options';
import type { BundlerPlugin } from './rollup-plugins';
import { setupCheckPlugins } from './setup-check/vite-plugin';
import { buildPlugins } from './vite-builds';

export type { FirebreakOptions, StampedChunk } from './options';
export type { BundlerPlugin };

export interface ViteOptions extends FirebreakOptions {
  /** Adds the boot snippet to every page, to report a bundle that never reaches `init`. */
  boot?: BootOptions;
  /**
   * The path that `init` posts to. `vite dev` and `vite preview` then take the reports themselves,
   * into `.firebreak/inbox.db`. Under `--host`, a device posts by the machine's address or by a full
   * name in `allowedHosts`.
   */
  endpoint?: string;
  /** Stamps server builds too. Default: only React Router's. */
  server?: boolean;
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
    apply: (config, { command }) => command === 'build' && !config.build?.ssr,
    applyToEnvironment: ({ config }) => config.consumer === 'client',
    transformIndexHtml: { order: 'post', handler: (page) => insertAboveScripts(page, html) },
  };
}

/** Stamps every chunk with a debug ID and moves its source map to the maps folder. */
export function firebreak({ boot, ...options }: ViteOptions = {}): BundlerPlugin[] {
  checkOptions(options, { endpoint: PATH_RULE, server: BOOLEAN_RULE });
  return [
    ...buildPlugins(options, options.server),
    ...setupCheckPlugins(options),
    ...(boot ? [bootPlugin(boot)] : []),
    ...(options.endpoint ? [endpointPlugin(options.endpoint, options)] : []),
  ];
}
