import type * as Files from 'node:fs/promises';
import { nodeBuiltin } from '../../node-builtin';
import { REASONS, type Reason } from '../reasons';
import { decodeUrlPart, isRecord } from '@firebreak/report';

const FORMAT_VERSION = 1;
const MAX_PATH_DEPTH = 8;
/** Only names that match are ever joined to the folder's path. */
const SAFE_SEGMENT = /^(?!\.\.?$)[^/\\:\0]{1,240}$/;

/** A dashed, lower-case UUID, or undefined for anything that is not a debug ID. */
export function normalizeDebugId(id: string): string | undefined {
  const parts = /^([\da-f]{8})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{4})-?([\da-f]{12})$/i.exec(id);
  return parts?.slice(1).join('-').toLowerCase();
}

/** The last few segments of a script's URL or path, as far back as they are safe file names. */
function trailingSegments(url: string): string[] {
  const [path = ''] = url.split(/[?#]/, 1);
  const segments = path.split(/[/\\]/).slice(-MAX_PATH_DEPTH).map(decodeUrlPart);
  return segments.slice(segments.findLastIndex((segment) => !SAFE_SEGMENT.test(segment)) + 1);
}

const isMissing = (error: unknown): boolean =>
  isRecord(error) && /^(?:ENOENT|ENOTDIR|ENAMETOOLONG)$/.test(String(error.code));

export const fileOf = (debugId: string): string => `${debugId}.map`;

export const pathForDebugId = (folder: string, debugId: string): string =>
  `${folder}/${fileOf(debugId)}`;

export const hasNewerFormat = async (folder: string): Promise<boolean> =>
  (await MapsFolder.open(folder)?.hasNewerFormat()) ?? false;

type NameMatch = { debugId: string } | { file: string; revision: string } | Reason;

/** A maps folder on disk. Files are named by their path inside it. */
export class MapsFolder {
  readonly #files: typeof Files;
  readonly #root: string;

  /** Undefined where the runtime has no disk. */
  static open(path: string): MapsFolder | undefined {
    const [fs, paths] = [nodeBuiltin('node:fs'), nodeBuiltin('node:path')];
    if (!fs || !paths) return undefined;
    try {
      return new MapsFolder(fs.promises, paths.resolve(path));
    } catch {
      // Deno may not be allowed to know the working directory.
      return new MapsFolder(fs.promises, path);
    }
  }

  private constructor(files: typeof Files, root: string) {
    this.#files = files;
    this.#root = root;
  }

  async hasNewerFormat(): Promise<boolean> {
    const format: unknown = await this.#files
      .readFile(`${this.#root}/format.json`, 'utf8')
      .then((text): unknown => JSON.parse(text))
      .catch(() => undefined);
    return isRecord(format) && Number(format.version) > FORMAT_VERSION;
  }

  async read(file: string): Promise<Uint8Array | Reason> {
    if (await this.hasNewerFormat()) return REASONS.newerFormat;
    return this.#files
      .readFile(`${this.#root}/${file}`)
      .catch((error) => (isMissing(error) ? REASONS.noMap : REASONS.unreadable));
  }

  /**
   * Finds a script's map by its file name: in the index that the build keeps, or else as
   * `<script>.map` in a folder that is a copy of some build's output.
   */
  async findByName(url: string): Promise<NameMatch> {
    const segments = trailingSegments(url);
    const fileName = segments.at(-1);
    if (!fileName) return REASONS.noMap;

    const entries = await this.#files
      .readdir(`${this.#root}/names/${fileName}`)
      .catch((error) => (isMissing(error) ? [] : undefined));
    const [debugId, ...others] = (entries ?? []).flatMap((entry) => normalizeDebugId(entry) ?? []);
    if (debugId) return others.length > 0 ? REASONS.ambiguousFile : { debugId };

    for (const start of segments.keys()) {
      const file = `${segments.slice(start).join('/')}.map`;
      const stats = await this.#files.stat(`${this.#root}/${file}`).catch(() => undefined);
      if (stats?.isFile()) return { file, revision: `${stats.mtimeMs}:${stats.size}` };
    }
    return entries ? REASONS.noMap : REASONS.unreadable;
  }
}
