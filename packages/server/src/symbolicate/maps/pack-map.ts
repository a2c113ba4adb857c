import { decodeMappings, type Section } from './decode-mappings';
import { packFunctions, type PackedFunctions } from './function-table';
import { packMappings, type Mappings } from './mappings';
import { BYTES_PER, checkLimit, checkRoom, checkText, MAP_LIMITS } from './room';
import { cleanSourcePath } from './source-path';
import { asList, asText, isRecord } from '@firebreak/report';

/** A source map as JSON text, its bytes, or the parsed object. */
export type RawMap = string | Uint8Array | object;

/** A parsed map as a few flat arrays, which take little room and pass between threads at once. */
export interface PackedMap {
  debugId: string;
  mappings: Mappings;
  /** All names as one text, and where each ends. */
  names: string;
  nameEnds: Uint32Array;
  paths: (string | undefined)[];
  inApp: boolean[];
  /** The text of every source as UTF-8, and where each ends. */
  contents: Uint8Array;
  contentEnds: Uint32Array;
  /** For each source, its scopes as the build recorded them, or an empty text. */
  scopes: string[];
  functions: PackedFunctions;
  /** The offset of each line of the script, then its length. Empty if the build did not say. */
  scriptLineStarts: Uint32Array;
}

interface Source {
  path: string | undefined;
  inApp: boolean;
  content: string;
}

/** What a map holds, with the sections of an index map laid end to end. */
interface Parts {
  sections: Section[];
  sources: Source[];
  names: string[];
  /** What all of it may take on the heap, with the parsed JSON. */
  bytes: number;
}

/** Far beyond any file system's. Cleaning a path takes memory for each of its parts. */
const MAX_PATH_LENGTH = 4096;

function decodeText(bytes: Uint8Array): string {
  checkRoom(bytes.length * 2);
  const [first, second] = bytes;
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBigEndian = (first === 0xfe && second === 0xff) || first === 0;
  return new TextDecoder(isLittleEndian ? 'utf-16le' : isBigEndian ? 'utf-16be' : 'utf-8').decode(
    bytes,
  );
}

function parse(raw: RawMap): { json: unknown; bytes: number } {
  const given = raw instanceof Uint8Array ? decodeText(raw) : raw;
  if (typeof given !== 'string') return { json: given, bytes: 0 };
  const text = given.slice(/^\uFEFF?(?:\)\]\}',?)?(?:[^{\n]*\n)?/.exec(given)![0].length);
  const bytes = checkText(text);
  return { json: JSON.parse(text), bytes };
}

const asNumber = (value: unknown): number =>
  typeof value === 'object' && value ? NaN : Number(value);

const asPath = (value: unknown): string => asText(value).slice(0, MAX_PATH_LENGTH);

/** The root is copied into every path, so a short map can hold a great length of them. */
function bytesOfSources(sources: unknown[], root: string): number {
  const bytesOf = (source: unknown): number =>
    BYTES_PER.source + 4 * (root.length + asPath(source).length);
  return sources.reduce((sum: number, source) => sum + bytesOf(source), 0);
}

function collect(map: unknown, line: number, column: number, parts: Parts): void {
  if (!isRecord(map) || map.version !== 3) throw new TypeError('Not a version 3 source map.');
  if (!(line >= 0 && line <= MAP_LIMITS.lines && column >= 0)) {
    throw new TypeError('A section of the source map has no usable offset.');
  }
  if (Array.isArray(map.sections)) {
    for (const section of map.sections.filter(isRecord)) {
      const offset = isRecord(section.offset) ? section.offset : {};
      const left = asNumber(offset.column) + (offset.line === 0 ? column : 0);
      collect(section.map, line + asNumber(offset.line), left, parts);
    }
    return;
  }
  const { mappings, sources } = map;
  if (typeof mappings !== 'string' || !Array.isArray(sources)) {
    throw new TypeError('A source map has mappings and sources.');
  }
  const root = asPath(map.sourceRoot);
  checkLimit('sources', parts.sources.length + sources.length);
  checkRoom((parts.bytes += bytesOfSources(sources, root)));
  const names = asList(map.names);
  parts.sections.push({
    mappings,
    line,
    column,
    sources: { first: parts.sources.length, count: sources.length },
    names: { first: parts.names.length, count: names.length },
  });
  for (const name of names) parts.names.push(asText(name));

  const ignored = new Set(asList(map.ignoreList ?? map.x_google_ignoreList));
  sources.forEach((source: unknown, index) => {
    const clean = source ? cleanSourcePath(asPath(source), root) : undefined;
    const inApp = Boolean(clean?.inApp) && !ignored.has(index);
    const content = asText(asList(map.sourcesContent)[index]);
    parts.sources.push({ path: clean?.path, inApp, content });
  });
}

function runningTotals(lengths: number[]): Uint32Array {
  let total = 0;
  return Uint32Array.from(lengths, (length) => (total += length));
}

function packContents(sources: Source[]): Pick<PackedMap, 'contents' | 'contentEnds'> {
  const encoded = sources.map(({ content }) => new TextEncoder().encode(content));
  const contentEnds = runningTotals(encoded.map(({ length }) => length));
  const contents = new Uint8Array(contentEnds.at(-1) ?? 0);
  encoded.forEach((utf8, index) => contents.set(utf8, contentEnds[index - 1]));
  return { contents, contentEnds };
}

/** What the build recorded is read on trust, and a failure there still says where it was. */
function named<Result>(read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    throw new TypeError("The source map's x_firebreak field is malformed.", { cause });
  }
}

/** Throws if `raw` is not a source map, or is too large to read. */
export function packMap(raw: RawMap): PackedMap {
  const { json, bytes } = parse(raw);
  if (!isRecord(json)) throw new TypeError('A source map is a JSON object.');
  const parts: Parts = { sections: [], sources: [], names: [], bytes };
  collect(json, 0, 0, parts);
  const { sections, sources, names } = parts;
  const recorded = isRecord(json.x_firebreak) ? json.x_firebreak : {};
  const lineLengths = asList(recorded.lineLengths).map(asNumber);
  return {
    debugId: asText(json.debugId ?? json.debug_id),
    mappings: packMappings(decodeMappings(sections, parts.bytes)),
    names: names.join(''),
    nameEnds: runningTotals(names.map(({ length }) => length)),
    paths: sources.map(({ path }) => path),
    inApp: sources.map(({ inApp }) => inApp),
    ...packContents(sources),
    scopes: asList(recorded.scopes).slice(0, sources.length).map(asText),
    functions: named(() => packFunctions(recorded)),
    scriptLineStarts: runningTotals(lineLengths.length > 0 ? [0, ...lineLengths] : []),
  };
}
