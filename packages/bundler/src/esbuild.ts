import { createHash } from 'node:crypto';
import { readFile, rm, writeFile } from 'node:fs/promises';
import { dirname, relative, resolve } from 'node:path';
import type { BuildOptions, BuildResult, PluginBuild } from 'esbuild';
import { describeChunk } from './describe-chunk';
import { noMapWarning, saveMaps } from './maps-folder';
import { checkOptions, type FirebreakOptions, type StampedChunk } from './options';
import { isScript, toPosix } from './paths';
import { createSetupCheck } from './setup-check';
import { parseSourceMap, rebaseSources } from './source-map';
import { stampChunk } from './stamp';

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
const FOOTER = '// stamped by firebreak';

/** A build's files by absolute path, whether esbuild wrote them or returned them. */
interface Outputs {
  paths: string[];
  read: (path: string) => Promise<string> | string;
  write: (path: string, text: string) => Promise<void> | void;
  remove: (path: string) => Promise<void> | void;
}

function outputsOf({ outputFiles, metafile }: BuildResult, root: string): Outputs {
  if (!outputFiles) {
    const paths = Object.keys(metafile?.outputs ?? {}).map((path) => resolve(root, path));
    return {
      paths,
      read: (path) => readFile(path, 'utf8'),
      write: writeFile,
      remove: (path) => rm(path, { force: true }),
    };
  }
  const indexOf = (path: string): number => outputFiles.findIndex((file) => file.path === path);
  return {
    paths: outputFiles.map(({ path }) => path),
    read: (path) => outputFiles[indexOf(path)]?.text ?? '',
    write(path, text) {
      const hash = createHash('sha256').update(text).digest('base64url').slice(0, 11);
      outputFiles[indexOf(path)] = { path, text, hash, contents: Buffer.from(text) };
    },
    remove: (path) => void outputFiles.splice(indexOf(path), 1),
  };
}

const rootOf = (settings: BuildOptions): string => settings.absWorkingDir ?? process.cwd();

/** By their maps, since `outfile` and `outExtension` can give a script any name. */
const mappedOutputs = ({ paths }: Outputs): string[] =>
  paths.filter((path) => paths.includes(`${path}.map`));

async function removeMaps(result: BuildResult, root: string): Promise<void> {
  const outputs = outputsOf(result, root);
  for (const path of mappedOutputs(outputs)) {
    await outputs.remove(`${path}.map`);
    delete result.metafile?.outputs[toPosix(relative(root, `${path}.map`))];
  }
}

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
  const warnings: string[] = [];
  const chunks: Promise<StampedChunk>[] = [];
  const mapped = new Set(mappedOutputs(outputs));

  for (const path of outputs.paths) {
    const fileName = toPosix(relative(outFolder, path));
    const text = mapped.has(path) ? await outputs.read(path) : '';
    if (!text.includes(FOOTER)) {
      if (isScript(path))
        warnings.push(noMapWarning(fileName, 'Bundle it, rather than copying it with a loader.'));
      continue;
    }
    const code = text.replace(`\n${FOOTER}`, '');
    const map = parseSourceMap(await outputs.read(`${path}.map`));
    const stamped = stampChunk(code, map, rebaseSources(map, dirname(path), root));
    await outputs.write(path, stamped.code);
    await outputs.write(`${path}.map`, JSON.stringify(stamped.map));
    Object.assign(described[metaKey(path)] ?? {}, { bytes: Buffer.byteLength(stamped.code) });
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
      const isLinked = settings.sourcemap === true || settings.sourcemap === 'linked';
      settings.sourcemap = options.keepMaps && isLinked ? 'linked' : 'external';
      settings.metafile = true;
      settings.footer = {
        ...settings.footer,
        js: [settings.footer?.js ?? [], FOOTER].flat().join('\n'),
      };

      const root = rootOf(settings);
      // Sentry's plugin uploads the maps in an `onEnd` of its own, so they have to outlast that.
      const waitsForSentry = settings.plugins?.some(({ name }) => name === 'sentry-esbuild-plugin');
      const dropMaps = async (result: BuildResult): Promise<void> => {
        if (!options.keepMaps) await removeMaps(result, root);
      };
      if (waitsForSentry) afterOtherPlugins(build, dropMaps);

      build.onEnd(async (result) => {
        if (result.errors.length > 0) return;
        const warnings = await stampOutputs(result, settings, options);
        if (!waitsForSentry) await dropMaps(result);
        const paths = Object.keys(result.metafile?.inputs ?? {}).map((path) => resolve(root, path));
        if (settings.platform !== 'node') await check({ root, paths }, console.warn);
        return { warnings: warnings.map((text) => ({ text })) };
      });
    },
  };
}
