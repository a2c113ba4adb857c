import { dirname, resolve } from 'node:path';
import type { Asset, Compilation, Compiler } from 'webpack';
import { describeChunk } from '../describe-chunk';
import { followEdits, rewriteWarning, type Mapped } from '../late-edits';
import { locateSources } from '../locate-sources';
import { noMapWarning, saveMaps } from '../maps-folder';
import type { FirebreakOptions } from '../options';
import { findSentryId, shareId } from '../sentry-stamp';
import { mappedLines, rebaseSources, type SourceMap } from '../source-map';
import { deriveDebugId, findDebugId, stampChunk } from '../stamp';
import { filesWithSource, mapAssets, readScript, scriptAssets, textOf } from './assets';

/** A stamped script. `map` fits `code`, which other plugins may have edited since. */
interface Tracked extends Mapped {
  debugId: string;
  fileName: string;
  mapName: string;
}

/** Our work on one compilation's assets, a method for each stage. */
export class Stamping {
  readonly #compilation: Compilation;
  readonly #compiler: Compiler;
  readonly #options: FirebreakOptions;
  /** Each script as it was stamped, by its ID. Its name may still change. */
  readonly #stamped = new Map<string, Mapped>();
  readonly #tracked: Tracked[] = [];
  readonly #taken = new Map<string, Asset>();

  constructor(compilation: Compilation, compiler: Compiler, options: FirebreakOptions) {
    this.#compilation = compilation;
    this.#compiler = compiler;
    this.#options = options;
  }

  get isForSentry(): boolean {
    return this.#tracked.some(({ code }) => findSentryId(code));
  }

  stamp(): void {
    for (const asset of scriptAssets(this.#compilation)) {
      const { fileName, code, mapName, map } = readScript(this.#compilation, asset);
      if (!map) continue;
      if (mappedLines(map) > code.split('\n').length) this.#warn(rewriteWarning(fileName));
      const portable = this.#portable(map, mapName);
      const shared = findSentryId(code) ? shareId(code, deriveDebugId(code, portable)) : code;
      const stamped = stampChunk(shared, map, portable);
      this.#update(fileName, stamped.code);
      this.#update(mapName, JSON.stringify(stamped.map));
      this.#stamped.set(stamped.debugId, stamped);
    }
  }

  /** Finds each script under its final name. */
  track(): void {
    const withSource = filesWithSource(this.#compilation);
    for (const asset of scriptAssets(this.#compilation)) {
      const { fileName, code, mapName, map } = readScript(this.#compilation, asset);
      const debugId =
        findDebugId(code) ?? [...this.#stamped.keys()].find((id) => code.includes(id));
      const stamped = debugId && this.#stamped.get(debugId);
      if (stamped && map) {
        // A plugin that has renewed the map knows best.
        const fitting = map.mappings === stamped.map.mappings ? stamped.code : code;
        const script = { debugId, fileName, mapName, code: fitting, map };
        this.#tracked.push(script);
        this.#follow(script);
      } else if (withSource.has(fileName) && code.trim()) {
        const remedy = 'Turn on source maps in the minimizer and in each loader.';
        this.#warn(noMapWarning(fileName, remedy));
      }
    }
  }

  /**
   * A service worker gets its precache list after the hashing, and each list needs another map.
   * So a script that was edited that late gets a new ID: no hash can hold for it anyway.
   */
  renewEditedIds(): void {
    for (const script of this.#tracked) {
      if (!this.#follow(script)) continue;
      const debugId = deriveDebugId(script.code, this.#portable(script.map, script.mapName));
      script.code = script.code.replaceAll(script.debugId, debugId);
      script.debugId = debugId;
      this.#update(script.fileName, script.code);
      if (this.#compilation.getAsset(script.mapName)) this.#update(script.mapName, mapText(script));
    }
  }

  /** Out of the compilation, no plugin can list a map in a manifest, compress it or pack it. */
  takeMaps(): void {
    if (this.#options.keepMaps) return;
    for (const asset of mapAssets(this.#compilation)) {
      this.#taken.set(asset.name, asset);
      this.#compilation.deleteAsset(asset.name);
    }
  }

  /** Puts the maps back, for plugins that upload what was emitted. Returns their names. */
  lendMaps(): string[] {
    const { RawSource } = this.#compiler.webpack.sources;
    const scripts = new Map(this.#tracked.map((script) => [script.mapName, script]));
    for (const { name, source, info } of this.#taken.values()) {
      const script = scripts.get(name);
      this.#compilation.emitAsset(name, script ? new RawSource(mapText(script)) : source, info);
      if (!script || !this.#compilation.getAsset(script.fileName)) continue;
      this.#compilation.updateAsset(script.fileName, (same) => same, {
        related: { sourceMap: name },
      });
    }
    return [...this.#taken.keys()];
  }

  async save(): Promise<void> {
    const { context: root, outputPath: output } = this.#compiler;
    const described = this.#tracked.map((script) => {
      this.#follow(script);
      const mapFolder = dirname(resolve(output, script.mapName));
      const map = locateSources(script.map, { root, output, mapFolder });
      return describeChunk(script.fileName, { ...script, map });
    });
    const warn = (message: string): void => this.#warn(message);
    await saveMaps(await Promise.all(described), this.#options, { root, output, warn });
  }

  /** Makes a script's map fit what it has become, and says whether that took a change. */
  #follow(script: Tracked): boolean {
    const code = textOf(this.#compilation, script.fileName);
    // It may be gone, or compressed under its own name.
    if (!code?.includes(script.debugId)) return false;
    const { map, isRewritten } = followEdits(script, code);
    if (isRewritten) this.#warn(rewriteWarning(script.fileName));
    const hasMoved = map !== script.map;
    Object.assign(script, { code, map });
    return hasMoved;
  }

  #portable(map: SourceMap, mapName: string): SourceMap {
    const { outputPath, context } = this.#compiler;
    return rebaseSources(map, dirname(resolve(outputPath, mapName)), context);
  }

  #update(name: string, text: string): void {
    this.#compilation.updateAsset(name, new this.#compiler.webpack.sources.RawSource(text));
  }

  #warn(message: string): void {
    const { WebpackError } = this.#compiler.webpack;
    this.#compilation.warnings.push(new WebpackError(`firebreak: ${message}`));
  }
}

const mapText = ({ map, debugId }: Tracked): string => JSON.stringify({ ...map, debugId });
