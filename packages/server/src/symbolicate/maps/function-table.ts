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
    const { names, nameIndices } = this.#packed;
    const index = minifiedName ? names.indexOf(`\n${minifiedName}\n`) : -1;
    const found: MinifiedFunction[] = [];
    if (index < 0) return found;
    for (let at = nameIndices.indexOf(index); at >= 0; at = nameIndices.indexOf(index, at + 1)) {
      found.push(this.#entry(at));
    }
    return found;
  }

  /** The innermost function around a position. */
  around({ line, column }: Position): MinifiedFunction | undefined {
    const { nameIndices, fields } = this.#packed;
    const isPast = (at: number): boolean => (line - fields[at]! || column - fields[at + 1]!) >= 0;
    for (let at = nameIndices.length - 1; at >= 0; at--) {
      if (isPast(at * FIELDS) && !isPast(at * FIELDS + 2)) return this.#entry(at);
    }
    return undefined;
  }

  /** Whether the script holds this short string, and so may render an element of that name. */
  mentionsTag(name: string): boolean {
    return this.#packed.tags.includes(name);
  }
}
