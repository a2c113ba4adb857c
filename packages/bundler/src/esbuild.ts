import { dirname, relative, resolve } from 'node:path';
import type { BuildOptions, BuildResult, PluginBuild } from 'esbuild';
import { describeChunk } from './describe-chunk';
import { mappedOutputs, outputsOf, removeMaps } from './esbuild-outputs';
import { noMapWarning, saveMaps } from './maps-folder';
import { checkOptions, type FirebreakOptions, type StampedChunk } from './options';
import { isScript, toPosix } from './paths';
import { createSetupCheck } from './setup-check';
import { parseSourceMap, rebaseSources } from './source-map';
import { removeMapComment, STAMP_VERSION, stampChunk } from './stamp';

export type { FirebreakOptions, StampedChunk } from './options';

/** Fits esbuild's `plugins`, without needing its types. */
export interface EsbuildPlugin {
  name: string;
  setup: (build: unknown) => void;
}

/**
 * esbuild has no hook before hashing. Its hashes cover each chunk's code and map, which are all
 * that the stamp derives from, and this footer makes them cover the fact of stamping too.
 */
const FOOTER = `// stamped by ${STAMP_VERSION}`;
/** The same for a stylesheet, which loses the link to its map. */
const CSS_FOOTER = '/* unlinked by firebreak */';
const CSS_LINK = /\/\*# sourceMappingURL=[^\s*]+ \*\/\n?$/;

const UPLOADER = /sentry|datadog|faro|bugsnag|honeybadger|posthog|rollbar/i;

const rootOf = (settings: BuildOptions): string => settings.absWorkingDir ?? process.cwd();

async function stampOutputs(
  result: BuildResult,
  settings: BuildOptions,
  options: FirebreakOptions,
): Promise<string[]> {
  const root = rootOf(settings);
  const outFolder = resolve(root, settings.outdir ?? dirname(settings.outfile ?? '.'));
  const outputs = outputsOf(result, root);
  const described = result.metafile?.outputs ?? {};
  const metaKey = (path: string): string => toPosix(relative(root, path));
  const rewrite = async (path: string, text: string): Promise<void> => {
    await outputs.write(path, text);
    Object.assign(described[metaKey(path)] ?? {}, { bytes: Buffer.byteLength(text) });
  };
  const warnings: string[] = [];
  const chunks: Promise<StampedChunk>[] = [];
  const mapped = new Set(mappedOutputs(outputs));

  for (const path of outputs.paths) {
    const fileName = toPosix(relative(outFolder, path));
    const text = mapped.has(path) ? await outputs.read(path) : '';
    if (text.includes(CSS_FOOTER)) {
      await rewrite(path, text.replace(`${CSS_FOOTER}\n`, '').replace(CSS_LINK, ''));
      continue;
    }
    if (!text.includes(FOOTER)) {
      if (isScript(path))
        warnings.push(noMapWarning(fileName, 'Bundle it, rather than copying it with a loader.'));
      continue;
    }
    const linked = text.replace(`\n${FOOTER}`, '');
    const code =
      options.keepMaps && settings.sourcemap === 'linked' ? linked : removeMapComment(linked);
    const map = parseSourceMap(await outputs.read(`${path}.map`));
    const stamped = stampChunk(code, map, rebaseSources(map, dirname(path), root));
    await rewrite(path, stamped.code);
    await outputs.write(`${path}.map`, JSON.stringify(stamped.map));
    chunks.push(
      describeChunk(fileName, { ...stamped, map: rebaseSources(stamped.map, dirname(path), root) }),
    );
  }

  await saveMaps(await Promise.all(chunks), options, {
    root,
    output: outFolder,
    warn: (message) => warnings.push(message),
  });
  return warnings;
}

/** Callbacks run in the order they were added, and by the first build all plugins have added theirs. */
function afterOtherPlugins(
  build: PluginBuild,
  onEnd: (result: BuildResult) => Promise<void>,
): void {
  let isAdded = false;
  build.onStart(() => {
    if (!isAdded) build.onEnd(onEnd);
    isAdded = true;
  });
}

/**
 * `serve` answers from esbuild's memory, which no plugin can edit. So a link or an inline map that
 * the app asked for is made, for dev tools to find there, and is taken out of what we get.
 */
function turnOnMaps(settings: BuildOptions, { keepMaps }: FirebreakOptions): void {
  const given = settings.sourcemap;
  if (given === true || given === 'linked') settings.sourcemap = 'linked';
  else settings.sourcemap = given === 'inline' || given === 'both' ? 'both' : 'external';
  settings.metafile = true;

  const { js = [], css = [] } = settings.footer ?? {};
  const losesLink = settings.sourcemap === 'both' || (settings.sourcemap === 'linked' && !keepMaps);
  settings.footer = {
    ...settings.footer,
    js: [js, FOOTER].flat().join('\n'),
    ...(losesLink && { css: [css, CSS_FOOTER].flat().join('\n') }),
  };
}

/** esbuild runs callbacks in the order of its plugins, and gives no way to get ahead. */
function orderWarnings({ plugins = [] }: BuildOptions): string[] {
  const earlier = plugins.slice(
    0,
    Math.max(
      0,
      plugins.findIndex(({ name }) => name === 'firebreak'),
    ),
  );
  return earlier
    .filter(({ setup }) => String(setup).includes('onEnd'))
    .map(
      ({ name }) =>
        `The plugin ${name} gets the output before it is stamped, so a hash or a copy that it makes will be stale. List firebreak() first.`,
    );
}

/** Stamps every chunk with a debug ID and moves its map to the maps folder. List it first. */
export function firebreak(options: FirebreakOptions = {}): EsbuildPlugin {
  checkOptions(options);
  const check = createSetupCheck(options);
  return {
    name: 'firebreak',
    setup(anyBuild) {
      const build = anyBuild as PluginBuild;
      const settings = build.initialOptions;
      if (!settings.outdir && !settings.outfile) {
        throw new Error(
          'firebreak: set `outdir` or `outfile`, without which esbuild makes no map files.',
        );
      }
      turnOnMaps(settings, options);

      const root = rootOf(settings);
      // A plugin that uploads the maps does so in an `onEnd` of its own, so they have to outlast that.
      const waitsForUpload = settings.plugins?.some(({ name }) => UPLOADER.test(name));
      const dropMaps = async (result: BuildResult): Promise<void> => {
        if (!options.keepMaps) await removeMaps(result, root);
      };
      if (waitsForUpload) afterOtherPlugins(build, dropMaps);

      build.onEnd(async (result) => {
        if (result.errors.length > 0) return;
        const warnings = [
          ...orderWarnings(settings),
          ...(await stampOutputs(result, settings, options)),
        ];
        if (!waitsForUpload) await dropMaps(result);
        const paths = Object.keys(result.metafile?.inputs ?? {}).map((path) => resolve(root, path));
        if (settings.platform !== 'node') await check({ root, paths }, console.warn);
        return { warnings: warnings.map((text) => ({ text })) };
      });
    },
  };
}
