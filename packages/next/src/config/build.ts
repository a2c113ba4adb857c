import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import {
  checkProject,
  DEFAULT_FOLDER,
  inject,
  webpackPlugin,
  type FirebreakOptions,
} from '@firebreak/bundler';
import type { BuildFolders, NextConfig } from './next-config';
import { addToTraces } from './traces';

/** The first with `runAfterProductionCompile`. */
const OLDEST_NEXT = '15.4.1';

const warn = (message: string): void => console.warn(`[firebreak] ${message}`);

function installedNext(): string | undefined {
  try {
    return (createRequire(resolve('package.json'))('next/package.json') as { version: string })
      .version;
  } catch {
    return undefined;
  }
}

/** An older one would ignore our step, and publish the maps that we turn on. */
function refuseOldNext(): void {
  const version = installedNext();
  if (version && version.localeCompare(OLDEST_NEXT, 'en', { numeric: true }) < 0) {
    throw new Error(
      `firebreak: withFirebreak needs Next.js ${OLDEST_NEXT} or later, and this is ${version}. Upgrade, or run \`firebreak inject .next/static\` after the build.`,
    );
  }
}

async function storeMaps({ projectDir, distDir }: BuildFolders, options: FirebreakOptions) {
  const [browser, server] = [
    resolve(projectDir, distDir, 'static'),
    resolve(projectDir, distDir, 'server'),
  ];
  const integrityFiles = ['js', 'json']
    .map((extension) => join(server, `subresource-integrity-manifest.${extension}`))
    .filter(existsSync);
  const common = { ...options, root: projectDir, warnOfUnmapped: false };
  const results = [
    await inject(browser, { ...common, integrityFiles }),
    // These are not public, and Next.js reads them to explain a page that fails to prerender.
    await inject(server, { ...common, keepMaps: true, isServer: true }),
  ];
  for (const warning of results.flatMap(({ warnings }) => warnings)) warn(warning);
}

/** webpack's file names ignore maps, so its browser chunks have to be stamped before hashing. */
function withWebpackStamp(config: NextConfig): NextConfig {
  return {
    ...config,
    // Next.js turns its worker off for any custom configuration, in case that needs one process.
    experimental: { ...(!config.webpack && { webpackBuildWorker: true }), ...config.experimental },
    webpack(given, context) {
      const result = config.webpack?.(given, context) ?? given;
      if (context.isServer) return result;
      const stamp = webpackPlugin({ maps: false, keepMaps: true, checkSetup: false });
      return {
        ...result,
        devtool: 'hidden-source-map',
        plugins: [...(result.plugins ?? []), stamp],
      };
    },
  };
}

export function forBuild(
  given: NextConfig,
  options: FirebreakOptions,
  endpoint: string,
): NextConfig {
  refuseOldNext();
  const { maps = DEFAULT_FOLDER } = options;
  const config: NextConfig = {
    ...given,
    productionBrowserSourceMaps: true,
    experimental: { serverSourceMaps: true, ...given.experimental },
    // Turbopack's IDs ignore maps, so moving code down a line would leave the old map in use.
    ...(given.turbopack?.debugIds && { turbopack: { ...given.turbopack, debugIds: false } }),
    compiler: {
      ...given.compiler,
      async runAfterProductionCompile(folders) {
        await storeMaps(folders, options);
        if (maps && given.output !== 'export') {
          const route = endpoint.slice(given.basePath?.length).replace(/\/$/, '');
          await addToTraces(resolve(folders.projectDir, maps), folders, route);
        }
        await checkProject(folders.projectDir, options, console.warn);
        await given.compiler?.runAfterProductionCompile?.(folders);
      },
    },
  };
  return process.env.TURBOPACK ? config : withWebpackStamp(config);
}
