import { FunctionTable } from './function-table';
import { decodeMappings, type Mappings } from './mappings';
import { SourceFile } from './source-file';
import { cleanSourcePath } from './source-path';
import { asList, asText, isRecord } from './untrusted';

/** A source map as JSON text, its bytes, or the parsed object. */
export type RawMap = string | Uint8Array | object;

/** Lines and columns are 1-based. */
export interface OriginalPosition {
  source: SourceFile;
  line: number;
  column: number;
  /** The original spelling of the token at this position. */
  token: string | null;
}

// What a parsed map holds on to, per character: decoded segments, and text with its line index.
const BYTES_PER_MAPPINGS_CHAR = 16;
const BYTES_PER_SOURCE_CHAR = 5;
const BYTES_PER_ENTRY = 150;

function toObject(raw: RawMap): unknown {
  const json = raw instanceof Uint8Array ? new TextDecoder().decode(raw) : raw;
  return typeof json === 'string'
    ? JSON.parse(json.replace(/^\uFEFF?(?:\)\]\}',?)?(?:[^{\n]*\n)?/, ''))
    : json;
}

/** A number may legally be padded with any count of zero digits, which `source-map` refuses. */
const trimPadding = (mappings: string): string =>
  mappings.replace(/g{7,}(A?)/g, (padding, lastDigit) => (lastDigit ? 'gA' : padding));

/** The parsed source map of one script. */
export class ScriptMap {
  readonly debugId: string;
  readonly functions: FunctionTable;
  /** An estimate of the memory in use once every source has been looked at. */
  bytes = BYTES_PER_ENTRY;
  readonly #sources: SourceFile[] = [];
  #mappings: Mappings | undefined;

  /** Rejects if `raw` is not a source map. */
  static async parse(raw: RawMap): Promise<ScriptMap> {
    const json = toObject(raw);
    if (!isRecord(json)) throw new TypeError('A source map is a JSON object.');
    const map = new ScriptMap(json);
    map.#mappings = await decodeMappings(map.#takeSources(json));
    // Decoding is lazy: make broken mappings fail here, once, and not for every frame.
    map.#mappings.originalPositionFor({ line: 1, column: 0 });
    return map;
  }

  private constructor(json: Record<string, unknown>) {
    this.debugId = asText(json.debugId ?? json.debug_id);
    this.functions = new FunctionTable(json.x_firebreak);
    this.bytes += this.functions.size * BYTES_PER_ENTRY;
  }

  /**
   * Keeps the sources and returns the map with an index in place of each, since the decoders
   * would rewrite paths as URLs and merge the sources that share one.
   */
  #takeSources(map: unknown): object {
    if (!isRecord(map) || map.version !== 3) throw new TypeError('Not a version 3 source map.');
    if (Array.isArray(map.sections)) {
      const sections = map.sections.map((section: Record<string, unknown>) => ({
        offset: section.offset,
        map: this.#takeSources(section.map),
      }));
      return { version: 3, sections };
    }
    const { mappings } = map;
    if (typeof mappings !== 'string' || !Array.isArray(map.sources)) {
      throw new TypeError('A source map has mappings and sources.');
    }
    const ignored = new Set(asList(map.ignoreList ?? map.x_google_ignoreList));
    const sources = map.sources.map((source: unknown, index) => {
      const clean = source ? cleanSourcePath(asText(source), asText(map.sourceRoot)) : undefined;
      const content = asText(asList(map.sourcesContent)[index]);
      const inApp = Boolean(clean?.inApp) && !ignored.has(index);
      this.bytes += BYTES_PER_ENTRY + content.length * BYTES_PER_SOURCE_CHAR;
      return String(this.#sources.push(new SourceFile(clean?.path, inApp, content)) - 1);
    });
    const names = asList(map.names).map(asText);
    this.bytes += mappings.length * BYTES_PER_MAPPINGS_CHAR + names.length * BYTES_PER_ENTRY;
    return { version: 3, sources, names, mappings: trimPadding(mappings) };
  }

  /** Takes a 1-based position in the script. Undefined if the map has nothing usable there. */
  find(line: number, column: number): OriginalPosition | undefined {
    try {
      const found = this.#mappings?.originalPositionFor({ line, column: column - 1 });
      const source = found?.source ? this.#sources[Number(found.source)] : undefined;
      if (!source || !found?.line) return undefined;
      return { source, line: found.line, column: (found.column ?? 0) + 1, token: found.name };
    } catch {
      return undefined;
    }
  }

  free(): void {
    this.#mappings?.destroy();
  }
}
