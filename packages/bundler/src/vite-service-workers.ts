import type { BuildOptions, Plugin, ResolvedConfig } from 'vite';

/** These build a service worker apart from the app, with a copy of its source map setting. */
const WORKER_BUILDERS = ['vite-plugin-pwa', '@serwist/vite'];

type Hook = (this: unknown, config: ResolvedConfig) => void | Promise<void>;

/** Vite may resolve its configuration several times with the same plugin objects. */
const originalHooks = new WeakMap<Plugin, Hook>();

const withValue = <Base extends object>(base: Base, name: keyof Base, value: unknown): Base =>
  new Proxy(base, { get: (_, key) => (key === name ? value : Reflect.get(base, key)) });

/**
 * Shows those plugins the given setting in the place of ours, so that they write what they would
 * without us. Removing their maps afterwards is second best: by then the worker links to its map,
 * and may have it on its precache list.
 */
export function hideSettingFromWorkerBuilders(
  plugins: unknown[],
  setting: () => BuildOptions['sourcemap'],
): void {
  for (const plugin of plugins as (Plugin | undefined)[]) {
    if (!plugin || !WORKER_BUILDERS.includes(plugin.name)) continue;
    const hook = originalHooks.get(plugin) ?? plugin.configResolved;
    if (typeof hook !== 'function') continue;
    originalHooks.set(plugin, hook as Hook);
    plugin.configResolved = function (config) {
      const build = withValue(config.build, 'sourcemap', setting());
      return hook.call(this, withValue(config, 'build', build));
    };
  }
}
