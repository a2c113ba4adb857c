import { existsSync, readFileSync } from 'node:fs';
import { writeImports } from './code/imports';
import { openSource, Unsure, type Source } from './code/source';
import { DEFAULT_STYLE, restyle, type Style } from './code/style';

export interface Change {
  /** Undefined for a new file. */
  before?: string;
  after: string;
}

/** An edit that is left to the user. */
export interface ByHand {
  /** Absent when the file could not be found. */
  path?: string;
  reason: string;
  lines: string[];
}

/** Its byte-order mark stays part of the text, so that it is written back. */
export function readText(path: string): string | undefined {
  if (!existsSync(path)) return undefined;
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(readFileSync(path));
  } catch {
    throw new Unsure('it could not be read as UTF-8');
  }
}

/** All that `init` means to do. Nothing here touches the disk, and each edit sees the earlier ones. */
export class Plan {
  readonly changes = new Map<string, Change>();
  readonly byHand: ByHand[] = [];
  readonly notes: string[] = [];
  /** For new files, and for what a file doesn't show of its own. */
  style: Style = DEFAULT_STYLE;

  private textOf(path: string): string | undefined {
    return this.changes.get(path)?.after ?? readText(path);
  }

  /** For looking. Undefined if the file is missing or cannot be parsed. */
  open(path: string | undefined, mustMatch = /^/): Source | undefined {
    try {
      const text = path && this.textOf(path);
      return text && mustMatch.test(text) ? openSource(path, text, this.style) : undefined;
    } catch (error) {
      if (error instanceof Unsure) return undefined;
      throw error;
    }
  }

  create(path: string, code: string): void {
    this.changes.set(path, { after: restyle(`${code}\n`, this.style) });
  }

  /** If `change` is unsure, nothing of it is kept and the user is shown `lines`. */
  editText(path: string, lines: string[], change: (text: string) => string): void {
    try {
      const text = this.textOf(path);
      const after = change(text ?? '');
      if (after !== text) this.changes.set(path, { before: readText(path), after });
    } catch (error) {
      if (!(error instanceof Unsure)) throw error;
      this.byHand.push({ path, reason: error.message, lines });
    }
  }

  edit(path: string, lines: string[], change: (source: Source) => void): void {
    this.editText(path, lines, (text) => {
      const source = openSource(path, text, this.style);
      change(source);
      writeImports(source);
      const after = source.edits.toString();
      if (!this.parses(path, after)) throw new Unsure('its shape is unusual');
      return after;
    });
  }

  private parses(path: string, text: string): boolean {
    try {
      return Boolean(openSource(path, text, this.style));
    } catch {
      return false;
    }
  }
}
