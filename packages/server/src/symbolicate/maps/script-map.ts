import { FrameCache } from '../frames/frame-cache';
import { FunctionTable, type Position } from './function-table';
import { bytesOfMappings, findMapping, isOneLine, mappingsBetween, type Mapping } from './mappings';
import type { PackedMap, RawMap } from './pack-map';
import { lastAtMost } from '../sorted';
import { SourceFile, type Work } from '../source/source-file';
import { perform } from '../work';

/** Lines and columns are 1-based. */
export interface OriginalPosition {
  source: SourceFile;
  line: number;
  column: number;
  /** The original spelling of the token at this position. */
  token: string | null;
  /** False if this is the position of a token before the one that was asked for. */
  isExact: boolean;
}

const BYTES_PER_MAP = 3000;
const BYTES_PER_SOURCE = 350;

/** The parsed source map of one script. */
export class ScriptMap {
  readonly debugId: string;
  readonly functions: FunctionTable;
  /** A position has one name as a function and another as a component. */
  readonly frames = { name: new FrameCache(), component: new FrameCache() };
  readonly #packed: PackedMap;
  readonly #sources = new Map<number, SourceFile>();
  readonly #wanted = new Set<Work>();
  #bytes: number;

  /** Rejects if `raw` is not a source map. `isSpare` bytes may be moved to another thread. */
  static async parse(raw: RawMap, isSpare = false): Promise<ScriptMap> {
    const isWhole = raw instanceof Uint8Array && raw.byteLength === raw.buffer.byteLength;
    const transfer = isSpare && isWhole ? [raw.buffer as ArrayBuffer] : [];
    // An object stays on this thread: a bundler's may have methods and getters, which a copy loses.
    const bytes = typeof raw === 'string' || raw instanceof Uint8Array ? raw.length : 0;
    return new ScriptMap(await perform('packMap', raw, { bytes, transfer }));
  }

  private constructor(packed: PackedMap) {
    this.#packed = packed;
    this.debugId = packed.debugId;
    this.functions = new FunctionTable(packed.functions);
    this.#bytes =
      BYTES_PER_MAP +
      bytesOfMappings(packed.mappings) +
      packed.names.length * 2 +
      packed.nameEnds.byteLength +
      packed.paths.length * BYTES_PER_SOURCE +
      packed.contents.length +
      packed.scopes.reduce((sum, { length }) => sum + length, 0) +
      packed.scriptLineStarts.byteLength +
      this.functions.bytes;
  }

  /** The memory in use, which grows as sources are analysed and frames are mapped. */
  get bytes(): number {
    return this.#bytes + this.frames.name.bytes + this.frames.component.bytes;
  }

  #source(index: number): SourceFile | undefined {
    const { paths, inApp, contents, contentEnds, scopes } = this.#packed;
    let source = this.#sources.get(index);
    if (!source && index in paths) {
      const utf8 = contents.subarray(contentEnds[index - 1], contentEnds[index]);
      source = new SourceFile(
        paths[index],
        inApp[index]!,
        { utf8, recorded: scopes[index] },
        (work) => this.#wanted.add(work),
      );
      this.#sources.set(index, source);
    }
    return source;
  }

  #original({ source: index, line, column, name, isExact }: Mapping): OriginalPosition | undefined {
    const source = this.#source(index);
    if (!source) return undefined;
    const { names, nameEnds } = this.#packed;
    const end = nameEnds[name];
    const token = end === undefined ? null : names.slice(nameEnds[name - 1], end);
    return { source, line, column, token, isExact };
  }

  /** Takes a 1-based position in the script. Undefined if the map has nothing usable there. */
  find(line: number, column: number): OriginalPosition | undefined {
    const found = findMapping(this.#packed.mappings, line, column);
    return found && this.#original(found);
  }

  /** Where each piece of a minified function is from, after a position and without its inner functions. */
  restOfFunction(position: Position, maxLength: number): OriginalPosition[] {
    const { line, column } = position;
    const ranges = this.functions.rangesAfter(position, column + maxLength);
    const found = ranges.flatMap(([start, end]) =>
      mappingsBetween(this.#packed.mappings, line, start, end),
    );
    return found.flatMap((mapping) => this.#original(mapping) ?? []);
  }

  /** Where a character of the script is. Undefined if the map cannot tell. */
  positionOf(offset: number): Position | undefined {
    const { scriptLineStarts: starts, mappings } = this.#packed;
    if (starts.length === 0)
      return isOneLine(mappings) ? { line: 1, column: offset + 1 } : undefined;
    const index = lastAtMost(starts, offset);
    return { line: index + 1, column: offset - starts[index]! + 1 };
  }

  /** Starts on the sources that were asked about since the last call, and were not ready. */
  analyseWanted(): Promise<void>[] {
    const wanted = [...this.#wanted];
    this.#wanted.clear();
    return wanted.map((work) => work((bytes) => (this.#bytes += bytes)));
  }
}
