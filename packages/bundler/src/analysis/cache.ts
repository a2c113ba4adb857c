import { appendFileSync, existsSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** Its number changes with what an entry holds, or with how functions are named. */
const CACHE_FILE = 'node_modules/.cache/firebreak/scopes-1.txt';
/** Past this it starts afresh, which is simpler than knowing what is still in use. */
const MAX_LENGTH = 20_000_000;
/** A key, a text, and a tab that a line cut short by a full disk lacks. */
const ENTRY = /^([^\t\n]+)\t([^\t\n]+)\t$/gm;

function findFile(folder: string): string | undefined {
  if (existsSync(join(folder, 'node_modules'))) return join(folder, CACHE_FILE);
  return dirname(folder) === folder ? undefined : findFile(dirname(folder));
}

/** Texts by a hash of what they were made from, kept between builds. No failure of it fails a build. */
export class BuildCache {
  readonly #file: string | undefined;
  readonly #entries = new Map<string, string>();
  #unsaved = '';

  constructor(projectFolder: string) {
    this.#file = findFile(projectFolder);
    try {
      const text = this.#file ? readFileSync(this.#file, 'utf8') : '';
      if (text.length > MAX_LENGTH) rmSync(this.#file!);
      else for (const [, key, value] of text.matchAll(ENTRY)) this.#entries.set(key!, value!);
    } catch {
      // There is none yet.
    }
  }

  /** `make` gives a text without tabs or line feeds. */
  get(key: string, make: () => string): string {
    let value = this.#entries.get(key);
    if (value === undefined) {
      this.#entries.set(key, (value = make()));
      this.#unsaved += `\n${key}\t${value}\t`;
    }
    return value;
  }

  /** Appends, so that builds that run at once don't undo each other's entries. */
  save(): void {
    if (!this.#file || !this.#unsaved) return;
    try {
      mkdirSync(dirname(this.#file), { recursive: true });
      appendFileSync(this.#file, this.#unsaved);
    } catch {
      // A read-only install only makes the next build slower.
    }
    this.#unsaved = '';
  }
}
