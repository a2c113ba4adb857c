import { decodeMappings, type Section } from './decode-mappings';
import { packFunctions, type PackedFunctions } from './function-table';
import { packMappings, type Mappings } from './mappings';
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
}

/** Each generated line takes room, so a section that starts far down could take gigabytes. */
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

function collect(map: unknown, line: number, column: number, parts: Parts): void {
  if (!isRecord(map) || map.version !== 3) throw new TypeError('Not a version 3 source map.');
  if (!(line >= 0 && line <= MAX_SECTION_LINE && column >= 0)) {
    throw new TypeError('A section of the source map has no usable offset.');
  }
  if (Array.isArray(map.sections)) {
    for (const section of map.sections.filter(isRecord)) {
      const offset = isRecord(section.offset) ? section.offset : {};
      const left = Number(offset.column) + (offset.line === 0 ? column : 0);
      collect(section.map, line + Number(offset.line), left, parts);
    }
    return;
  }
  const { mappings, sources } = map;
  if (typeof mappings !== 'string' || !Array.isArray(sources)) {
    throw new TypeError('A source map has mappings and sources.');
  }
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
    const clean = source ? cleanSourcePath(asText(source), asText(map.sourceRoot)) : undefined;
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

/** Throws if `raw` is not a source map. */
export function packMap(raw: RawMap): PackedMap {
  const json = toObject(raw);
  if (!isRecord(json)) throw new TypeError('A source map is a JSON object.');
  const parts: Parts = { sections: [], sources: [], names: [] };
  collect(json, 0, 0, parts);
  const { sections, sources, names } = parts;
  const recorded = isRecord(json.x_firebreak) ? json.x_firebreak : {};
  const lineLengths = asList(recorded.lineLengths).map(Number);
  return {
    debugId: asText(json.debugId ?? json.debug_id),
    mappings: packMappings(decodeMappings(sections)),
    names: names.join(''),
    nameEnds: runningTotals(names.map(({ length }) => length)),
    paths: sources.map(({ path }) => path),
    inApp: sources.map(({ inApp }) => inApp),
    ...packContents(sources),
    functions: packFunctions(recorded),
    scriptLineStarts: runningTotals(lineLengths.length > 0 ? [0, ...lineLengths] : []),
  };
}
