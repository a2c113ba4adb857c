import { checkOptions, DEFAULT_FOLDER, PATH_RULE, type FirebreakOptions } from '@firebreak/bundler';
import { forBuild } from './build';
import { forDevelopment } from './development';
import type { NextConfig } from './next-config';

export interface NextOptions extends FirebreakOptions {
  /** The path that `init` posts to. Default: `/api/errors`, under `basePath`. */
  endpoint?: string;
}

type ConfigFunction = (...args: unknown[]) => object | Promise<object>;

/** Settings for `firebreak/next/server`, which Next.js writes into the bundles that it makes. */
function withServerSettings(
  config: NextConfig,
  endpoint: string,
  maps: string | false,
): NextConfig {
  const slash = config.trailingSlash && !endpoint.endsWith('/') ? '/' : '';
  // The Pages Router bundles no dependency unless it is told to.
  const bundled = config.serverExternalPackages?.includes('firebreak') ? [] : ['firebreak'];
  return {
    ...config,
    transpilePackages: [...(config.transpilePackages ?? []), ...bundled],
    env: {
      ...config.env,
      FIREBREAK_BUILT_ENDPOINT: endpoint + slash,
      FIREBREAK_BUILT_MAPS: maps || DEFAULT_FOLDER,
    },
  };
}

function extend(given: NextConfig, { endpoint: path, ...options }: NextOptions): NextConfig {
  const endpoint = path ?? `${given.basePath ?? ''}/api/errors`;
  const config = withServerSettings(given, endpoint, options.maps ?? DEFAULT_FOLDER);
  return process.env.NODE_ENV === 'development'
    ? forDevelopment(config, options)
    : forBuild(config, options, endpoint);
}

/**
 * Makes `next build` stamp the browser's and the server's chunks and store their maps, and
 * `next dev` print reports as source. Takes a configuration, or a function that gives one.
 */
export function withFirebreak<Config extends object>(
  config: Config = {} as Config,
  options: NextOptions = {},
): Config {
  checkOptions(options, { endpoint: PATH_RULE });
  if (config instanceof Promise) {
    return config.then((resolved: object) => withFirebreak(resolved, options)) as Config;
  }
  if (typeof config !== 'function') return extend(config, options) as Config;
  const extended: ConfigFunction = async (...args) =>
    extend(await (config as ConfigFunction)(...args), options);
  return extended as Config;
}
