import { asList, asText, isRecord } from '@firebreak/report';

/** 1-based, in the minified script. */
export interface Position {
  line: number;
  column: number;
}

interface MinifiedFunction extends Position {
  /** Empty for an anonymous function. */
  name: string;
  end: Position;
  /** It destructures its props or calls a hook, so React 17 and later give its position. */
  locatable: boolean;
}

/** Line, column, end line, end column and locatable. */
const FIELDS = 5;
const BYTES_PER_TAG = 32;
/** The same few components and elements are in every event, and a search reads the whole table. */
const MAX_REMEMBERED_NAMES = 100;
const MAX_REMEMBERED_LENGTH = 20;

/** In order of their start. */
export interface PackedFunctions {
  /** Each name once, between line breaks. As a list, they would stall the thread that receives them. */
  names: string;
  /** Where in `names` the line break before each function's name is. */
  nameIndices: Int32Array;
  fields: Int32Array;
  tags: string[];
}

/** Takes a map's `x_firebreak`. */
export function packFunctions(recorded: unknown): PackedFunctions {
  const { functions, tags } = isRecord(recorded) ? recorded : {};
  const entries = asList(functions).map(asList);
  const indices = new Map<string, number>();
  const nameIndices = new Int32Array(entries.length);
  const fields = new Int32Array(entries.length * FIELDS);
  let names = '\n';
  for (const [at, [given, ...numbers]] of entries.entries()) {
    const name = asText(given);
    if (!indices.has(name)) {
      indices.set(name, names.length - 1);
      names += `${name}\n`;
    }
    nameIndices[at] = indices.get(name)!;
    fields.set(numbers.slice(0, FIELDS).map(Number), at * FIELDS);
  }
  return { names, nameIndices, fields, tags: asList(tags).map(asText) };
}

/** The functions of a minified script, as the build recorded them. */
export class FunctionTable {
  readonly #packed: PackedFunctions;
  readonly #byName = new Map<string, MinifiedFunction[]>();

  constructor(packed: PackedFunctions) {
    this.#packed = packed;
  }

  get bytes(): number {
    const { names, nameIndices, fields, tags } = this.#packed;
    return (
      names.length * 2 + tags.length * BYTES_PER_TAG + nameIndices.byteLength + fields.byteLength
    );
  }

  #entry(at: number): MinifiedFunction {
    const { names, nameIndices, fields } = this.#packed;
    const [line = 0, column = 0, endLine = 0, endColumn = 0, locatable] = fields.subarray(
      at * FIELDS,
    );
    const end = { line: endLine, column: endColumn };
    const start = nameIndices[at]! + 1;
    const name = names.slice(start, names.indexOf('\n', start));
    return { name, line, column, end, locatable: locatable === 1 };
  }

  named(minifiedName: string): MinifiedFunction[] {
    const known = this.#byName.get(minifiedName);
    if (known) return known;
    const { names, nameIndices } = this.#packed;
    const index = minifiedName ? names.indexOf(`\n${minifiedName}\n`) : -1;
    const found: MinifiedFunction[] = [];
    for (
      let at = index < 0 ? -1 : nameIndices.indexOf(index);
      at >= 0;
      at = nameIndices.indexOf(index, at + 1)
    ) {
      found.push(this.#entry(at));
    }
    if (this.#byName.size === MAX_REMEMBERED_NAMES) this.#byName.clear();
    if (minifiedName.length <= MAX_REMEMBERED_LENGTH && found.length <= MAX_REMEMBERED_LENGTH)
      this.#byName.set(minifiedName, found);
    return found;
  }

  /** The index of the last function that starts at or before a position, or -1. */
  #lastStartedAt({ line, column }: Position): number {
    const { nameIndices, fields } = this.#packed;
    let [low, high] = [0, nameIndices.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((fields[middle * FIELDS]! - line || fields[middle * FIELDS + 1]! - column) <= 0)
        low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  /** The innermost function around a position. */
  around(position: Position): MinifiedFunction | undefined {
    const { fields } = this.#packed;
    for (let at = this.#lastStartedAt(position); at >= 0; at--) {
      const [endLine, endColumn] = [fields[at * FIELDS + 2]!, fields[at * FIELDS + 3]!];
      if ((position.line - endLine || position.column - endColumn) < 0) return this.#entry(at);
    }
    return undefined;
  }

  /** The columns after a position, up to `limit`, that are its function's own and no inner function's. */
  rangesAfter(position: Position, limit: number): [start: number, end: number][] {
    const outerEnd = this.around(position)?.end;
    const last = outerEnd?.line === position.line ? Math.min(limit, outerEnd.column) : limit;
    const ranges: [number, number][] = [];
    let from = position.column + 1;
    for (let at = this.#lastStartedAt(position) + 1; at < this.#packed.nameIndices.length; at++) {
      const [line, column = 0, endLine, endColumn = 0] = this.#packed.fields.subarray(at * FIELDS);
      if (line !== position.line || column >= last) break;
      if (column < from) continue;
      ranges.push([from, column]);
      from = endLine === line ? endColumn : last;
    }
    return [...ranges, [from, last]];
  }

  /** Whether the script holds this short string, and so may render an element of that name. */
  mentionsTag(name: string): boolean {
    return this.#packed.tags.includes(name);
  }
}
