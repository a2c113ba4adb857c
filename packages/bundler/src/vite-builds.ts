import { existsSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import type { BuildOptions, Plugin, ResolvedConfig } from 'vite';
import type { FirebreakOptions } from './options';
import { isInside } from './paths';
import { lateMapsPlugin } from './rollup-late-maps';
import { browserTarget, rollupPlugins, type Target } from './rollup-plugins';
import { hideSettingFromWorkerBuilders } from './vite-service-workers';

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
    const own = environment ? settings.get(environment.name) : commonSetting;
    const target = browserTarget(config.root, options, Boolean(own));
    if (!isServer) return target;
    if (!wantsServer || own === false) return undefined;
    return { ...target, isServer: true, keepMaps: Boolean(own), sourcemap: () => own ?? 'hidden' };
  }

  const browserSetting = (): Setting => settings.get('client') ?? commonSetting;

  const workerTarget = (): Target => ({
    ...browserTarget(config.root, options, Boolean(browserSetting())),
    isWorker: true,
  });

  /** A copy from the `public` folder, or a file of a server whose output lies inside the browser's. */
  function isAskedFor(file: string, folder: string): boolean {
    const { root, publicDir, environments } = config;
    if (publicDir && existsSync(resolve(publicDir, relative(folder, file)))) return true;
    return Object.values(environments ?? {}).some(({ consumer, build }) => {
      const outDir = resolve(root, build.outDir);
      return consumer === 'server' && !isInside(outDir, folder) && isInside(outDir, file);
    });
  }

  const configure: Plugin = {
    name: 'firebreak:config',
    config({ build, plugins = [] }) {
      const listed = (plugins as unknown[]).flat(Infinity);
      wantsServer = stampServer ?? listed.some((plugin) => isNamed(plugin, 'react-router'));
      commonSetting = build?.sourcemap;
      hideSettingFromWorkerBuilders(listed, () => (options.keepMaps && browserSetting()) || false);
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

  const stamping = [...rollupPlugins(options, targetOf), lateMapsPlugin(targetOf, isAskedFor)];
  const plugins = [configure, ...(stamping as Plugin[])];
  return plugins.map((plugin) => ({ ...plugin, apply: 'build' }));
}
