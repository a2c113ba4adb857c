import type { BuildOptions, Plugin, ResolvedConfig } from 'vite';
import type { FirebreakOptions } from './options';
import { browserTarget, rollupPlugins, type Target } from './rollup-plugins';

type Setting = BuildOptions['sourcemap'];

/** From version 6 a hook runs for one of several environments. In 5 a build is all of one kind. */
interface HookContext {
  environment?: { name: string; config: { consumer: string } };
}

const isNamed = (plugin: unknown, name: string): boolean =>
  (plugin as Partial<Plugin> | null)?.name === name;

/** The plugins that stamp a Vite app's builds: the browser's, its workers' and, if wanted, the server's. */
export function buildPlugins(
  options: FirebreakOptions,
  stampServer: boolean | undefined,
): Plugin[] {
  let config: ResolvedConfig;
  let wantsServer = false;
  let commonSetting: Setting;
  /** What the user set for each environment, before we filled it in. */
  const settings = new Map<string, Setting>();

  /** The setting to build with. A server's maps are not public, so its user's own choice stands. */
  function settingFor(isServer: boolean, own: Setting): Setting {
    if (!isServer) return options.keepMaps && own === true ? true : 'hidden';
    return own ?? (wantsServer ? 'hidden' : undefined);
  }

  function targetOf(context: unknown): Target | undefined {
    const { environment } = context as HookContext;
    const isServer = environment ? environment.config.consumer === 'server' : config.build.ssr;
    if (!isServer) return browserTarget(config.root, options);
    const own = environment ? settings.get(environment.name) : commonSetting;
    if (!wantsServer || own === false) return undefined;
    return { root: config.root, keepMaps: Boolean(own), sourcemap: () => own ?? 'hidden' };
  }

  const workerTarget = (): Target => ({ ...browserTarget(config.root, options), isWorker: true });

  const configure: Plugin = {
    name: 'firebreak:config',
    config({ build, plugins = [] }) {
      const listed = (plugins as unknown[]).flat(Infinity);
      wantsServer = stampServer ?? listed.some((plugin) => isNamed(plugin, 'react-router'));
      commonSetting = build?.sourcemap;
      // Each worker is a build of its own, with its own plugins.
      return { worker: { plugins: () => rollupPlugins(options, workerTarget) as Plugin[] } };
    },

    // The top-level setting would be inherited by every environment.
    configEnvironment(name, { consumer = name === 'client' ? 'client' : 'server', build }) {
      settings.set(name, build?.sourcemap);
      return { build: { sourcemap: settingFor(consumer === 'server', build?.sourcemap) } };
    },

    configResolved(resolved) {
      config = resolved;
      if (resolved.environments) return;
      const { build } = resolved;
      build.sourcemap = settingFor(Boolean(build.ssr), commonSetting) ?? build.sourcemap;
    },
  };

  const plugins = [configure, ...(rollupPlugins(options, targetOf) as Plugin[])];
  return plugins.map((plugin) => ({ ...plugin, apply: 'build' }));
}
