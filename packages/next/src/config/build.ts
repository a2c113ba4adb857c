import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import {
  checkProject,
  DEFAULT_FOLDER,
  inject,
  removePublicMaps,
  webpackPlugin,
  type FirebreakOptions,
} from '@firebreak/bundler';
import type { BuildFolders, NextConfig } from './next-config';
import { addToTraces } from './traces';

/** The first with `runAfterProductionCompile`. */
const OLDEST_NEXT = '15.4.1';
const FIRST_WITH_DEBUG_IDS = '16';

const warn = (message: string): void => console.warn(`[firebreak] ${message}`);

function installedNext(): string | undefined {
  try {
    return (createRequire(resolve('package.json'))('next/package.json') as { version: string })
      .version;
  } catch {
    return undefined;
  }
}

const isNextBefore = (wanted: string): boolean =>
  (installedNext() ?? wanted).localeCompare(wanted, 'en', { numeric: true }) < 0;

/** An older one would ignore our step, and publish the maps that we turn on. */
function refuseOldNext(): void {
  if (isNextBefore(OLDEST_NEXT)) {
    throw new Error(
      `firebreak: withFirebreak needs Next.js ${OLDEST_NEXT} or later, and this is ${installedNext()}. Upgrade, or run \`firebreak inject .next/static\` after the build.`,
    );
  }
}

async function storeMaps({ projectDir, distDir }: BuildFolders, options: FirebreakOptions) {
  const folder = (name: string): string => resolve(projectDir, distDir, name);
  const common = { ...options, root: projectDir, isFramework: true };
  const results = [
    // By now these are named and hashed, and visitors may have cached them.
    await inject(folder('static'), { ...common, leaveScripts: true }),
    // These are not public, and Next.js reads them to explain a page that fails to prerender.
    await inject(folder('server'), { ...common, keepMaps: true, isServer: true }),
  ];
  for (const warning of results.flatMap(({ warnings }) => warnings)) warn(warning);
}

/** Turbopack takes no plugins, but can stamp its chunks itself before it names them. */
function withTurbopackStamp(config: NextConfig): NextConfig {
  // Next.js stops such a build to say that `webpack` would be ignored, unless `turbopack` is set.
  const isRefused = process.env.TURBOPACK === 'auto' && config.webpack && !config.turbopack;
  if (isRefused || isNextBefore(FIRST_WITH_DEBUG_IDS)) return config;
  return { ...config, turbopack: { debugIds: true, ...config.turbopack } };
}

/** The browser's chunks are stamped before hashing, and their maps never reach the disk unasked. */
function withWebpackStamp(config: NextConfig, options: FirebreakOptions, appHasMaps: boolean) {
  // Maps that are written anyway are stored after the compilation.
  const isWritten = appHasMaps || options.keepMaps;
  const settings = isWritten ? { maps: false as const, keepMaps: true } : options;
  return {
    ...config,
    // Next.js turns its worker off for any custom configuration, in case that needs one process.
    experimental: { ...(!config.webpack && { webpackBuildWorker: true }), ...config.experimental },
    webpack(given, context) {
      const own = isWritten || context.isServer ? given : { ...given, devtool: false };
      const result = config.webpack?.(own, context) ?? own;
      if (context.isServer) return result;
      const stamp = webpackPlugin({ ...settings, checkSetup: false });
      return {
        ...result,
        ...(isWritten && { devtool: 'hidden-source-map' }),
        plugins: [...(result.plugins ?? []), stamp],
      };
    },
  } satisfies NextConfig;
}

export function forBuild(
  given: NextConfig,
  options: FirebreakOptions,
  endpoint: string,
): NextConfig {
  refuseOldNext();
  const { maps = DEFAULT_FOLDER } = options;
  // Then the app's own step may be there to upload them, so they stay until it is done.
  const appHasMaps = Boolean(given.productionBrowserSourceMaps);
  const config: NextConfig = {
    ...given,
    productionBrowserSourceMaps: true,
    experimental: { serverSourceMaps: true, ...given.experimental },
    compiler: {
      ...given.compiler,
      async runAfterProductionCompile(folders) {
        const { projectDir, distDir } = folders;
        await storeMaps(folders, { ...options, keepMaps: options.keepMaps || appHasMaps });
        if (maps && given.output !== 'export') {
          const route = endpoint.slice(given.basePath?.length).replace(/\/$/, '');
          await addToTraces(resolve(projectDir, maps), folders, route);
        }
        await checkProject(projectDir, options, console.warn);
        await given.compiler?.runAfterProductionCompile?.(folders);
        if (!options.keepMaps) await removePublicMaps(resolve(projectDir, distDir, 'static'));
      },
    },
  };
  return process.env.TURBOPACK
    ? withTurbopackStamp(config)
    : withWebpackStamp(config, options, appHasMaps);
}
