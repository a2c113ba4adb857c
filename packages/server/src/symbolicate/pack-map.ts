import { AnyMap, decodedMappings, type SectionedSourceMapInput } from '@jridgewell/trace-mapping';
import { packFunctions, type PackedFunctions } from './function-table';
import { packMappings, type Mappings } from './mappings';
import { cleanSourcePath } from './source-path';
import { asList, asText, isRecord } from './untrusted';

/** A source map as JSON text, its bytes, or the parsed object. */
export type RawMap = string | Uint8Array | object;

/** A parsed map as a few flat arrays, which take little room and pass between threads at once. */
export interface PackedMap {
  debugId: string;
  mappings: Mappings;
  names: string[];
  paths: (string | undefined)[];
  inApp: boolean[];
  /** The text of every source as UTF-8, and where each ends. */
  contents: Uint8Array;
  contentEnds: Uint32Array;
  functions: PackedFunctions;
  /** The offset of each line of the script, then its length. Empty if the build did not say. */
  scriptLineStarts: Uint32Array;
}

interface Source {
  path: string | undefined;
  inApp: boolean;
  utf8: Uint8Array;
}

/** The decoder makes a list for each line, so a section that starts far down would take gigabytes. */
const MAX_SECTION_LINE = 10_000_000;

function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBigEndian = (first === 0xfe && second === 0xff) || first === 0;
  return new TextDecoder(isLittleEndian ? 'utf-16le' : isBigEndian ? 'utf-16be' : 'utf-8').decode(
    bytes,
  );
}

function toObject(raw: RawMap): unknown {
  const json = raw instanceof Uint8Array ? decodeText(raw) : raw;
  return typeof json === 'string'
    ? JSON.parse(json.replace(/^\uFEFF?(?:\)\]\}',?)?(?:[^{\n]*\n)?/, ''))
    : json;
}

/**
 * Adds a map's sources to `found`, and returns the map with an index in place of each, since the
 * decoder would rewrite paths as URLs.
 */
function takeSources(map: unknown, found: Source[]): object {
  if (!isRecord(map) || map.version !== 3) throw new TypeError('Not a version 3 source map.');
  if (Array.isArray(map.sections)) {
    const sections = map.sections.map(({ offset, map: inner }: Record<string, unknown>) => {
      const isSound = isRecord(offset) && Number(offset.line) <= MAX_SECTION_LINE;
      if (!isSound) throw new TypeError('A section of the source map has no usable offset.');
      return { offset, map: takeSources(inner, found) };
    });
    return { version: 3, sections };
  }
  const { mappings } = map;
  if (typeof mappings !== 'string' || !Array.isArray(map.sources)) {
    throw new TypeError('A source map has mappings and sources.');
  }
  if (/[^A-Za-z\d+/,;]/.test(mappings)) throw new TypeError('The mappings are not base64.');

  const ignored = new Set(asList(map.ignoreList ?? map.x_google_ignoreList));
  const sources = map.sources.map((source: unknown, index) => {
    const clean = source ? cleanSourcePath(asText(source), asText(map.sourceRoot)) : undefined;
    const utf8 = new TextEncoder().encode(asText(asList(map.sourcesContent)[index]));
    const inApp = Boolean(clean?.inApp) && !ignored.has(index);
    return String(found.push({ path: clean?.path, inApp, utf8 }) - 1);
  });
  return { version: 3, sources, names: asList(map.names).map(asText), mappings };
}

function runningTotals(lengths: number[]): Uint32Array {
  let total = 0;
  return Uint32Array.from(lengths, (length) => (total += length));
}

function packContents(sources: Source[]): Pick<PackedMap, 'contents' | 'contentEnds'> {
  const contentEnds = runningTotals(sources.map(({ utf8 }) => utf8.length));
  const contents = new Uint8Array(contentEnds.at(-1) ?? 0);
  sources.forEach(({ utf8 }, index) => contents.set(utf8, contentEnds[index - 1]));
  return { contents, contentEnds };
}

/** Throws if `raw` is not a source map. */
export function packMap(raw: RawMap): PackedMap {
  const json = toObject(raw);
  if (!isRecord(json)) throw new TypeError('A source map is a JSON object.');
  const sources: Source[] = [];
  const flat = new AnyMap(takeSources(json, sources) as SectionedSourceMapInput);
  const recorded = isRecord(json.x_firebreak) ? json.x_firebreak : {};
  const lineLengths = asList(recorded.lineLengths).map(Number);
  // The decoder leaves out no section's sources, so its indices are those of `sources`.
  return {
    debugId: asText(json.debugId ?? json.debug_id),
    mappings: packMappings(decodedMappings(flat)),
    names: flat.names,
    paths: sources.map(({ path }) => path),
    inApp: sources.map(({ inApp }) => inApp),
    ...packContents(sources),
    functions: packFunctions(recorded),
    scriptLineStarts: runningTotals(lineLengths.length > 0 ? [0, ...lineLengths] : []),
  };
}
