import { asList, asText, isRecord } from './untrusted';

/** 1-based, in the minified script. */
interface Position {
  line: number;
  column: number;
}

interface MinifiedFunction extends Position {
  end: Position;
  /** It destructures its props or calls a hook, so React 17 and later give its position. */
  locatable: boolean;
}

const compare = (a: Position, b: Position): number => a.line - b.line || a.column - b.column;

/** The functions of a minified script, as the build recorded them in the map's `x_firebreak`. */
export class FunctionTable {
  /** In order of their start. */
  readonly #all: MinifiedFunction[] = [];
  readonly #byName = new Map<string, MinifiedFunction[]>();
  readonly #tags: Set<unknown>;

  constructor(recorded: unknown) {
    const { functions, tags } = isRecord(recorded) ? recorded : {};
    this.#tags = new Set(asList(tags));
    for (const [name, ...numbers] of asList(functions).map(asList)) {
      const [line = 0, column = 0, endLine = 0, endColumn = 0, locatable] = numbers.map(Number);
      const entry = {
        line,
        column,
        end: { line: endLine, column: endColumn },
        locatable: locatable === 1,
      };
      const namesakes = this.named(asText(name));
      namesakes.push(entry);
      if (name) this.#byName.set(asText(name), namesakes);
      this.#all.push(entry);
    }
  }

  get size(): number {
    return this.#all.length;
  }

  named(minifiedName: string): MinifiedFunction[] {
    return this.#byName.get(minifiedName) ?? [];
  }

  /** The innermost function around a position. */
  around(at: Position): MinifiedFunction | undefined {
    return this.#all.findLast((entry) => compare(entry, at) <= 0 && compare(at, entry.end) < 0);
  }

  /** Whether the script holds this short string, and so may render an element of that name. */
  mentionsTag(name: string): boolean {
    return this.#tags.has(name);
  }
}
