import type { Plugin, ResolvedConfig } from 'vite';
import { createSetupCheck } from '.';
import type { FirebreakOptions } from '../options';

/** A page's modules have all been served once there is a pause this long. */
const QUIET_MS = 1000;

/** Checks a browser build when its modules are known, and under `vite dev` those that pages load. */
export function setupCheckPlugins(options: FirebreakOptions): Plugin[] {
  const check = createSetupCheck(options);
  const served = new Set<string>();
  const checks: Promise<void>[] = [];
  let config: ResolvedConfig;
  let timer: NodeJS.Timeout | undefined;
  const warn = (text: string): void => config.logger.warn(text);
  const configResolved = (resolved: ResolvedConfig): void => void (config = resolved);

  const forBuilds: Plugin = {
    name: 'firebreak:setup',
    apply: 'build',
    configResolved,
    buildEnd(error) {
      const isServer = this.environment
        ? this.environment.config.consumer === 'server'
        : config.build.ssr;
      if (error || isServer) return;
      // It goes on while the bundler renders and minifies, which Vite 8 does on other threads.
      checks.push(check({ root: config.root, paths: [...this.getModuleIds()] }, warn));
    },
    generateBundle: async () => void (await Promise.all(checks.splice(0))),
  };

  const forDev: Plugin = {
    name: 'firebreak:setup-in-dev',
    // A test loads a part of the app, without its set-up.
    apply: (_, { command, mode }) => command === 'serve' && mode !== 'test',
    configResolved,
    transform(_, id, details) {
      if (details?.ssr || id.includes('/node_modules/')) return;
      served.add(id);
      clearTimeout(timer);
      const checkServed = (): void =>
        void check({ root: config.root, paths: [...served], isPartial: true }, warn);
      timer = setTimeout(checkServed, QUIET_MS).unref();
    },
    buildEnd: () => clearTimeout(timer),
  };

  return options.checkSetup === false ? [] : [forBuilds, forDev];
}
