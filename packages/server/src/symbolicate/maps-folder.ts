import { readdir, readFile, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { REASONS, type Reason } from './reasons';
import { decodeUrlPart, isRecord } from './untrusted';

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

export const isMissing = (error: unknown): boolean =>
  isRecord(error) && /^(?:ENOENT|ENOTDIR|ENAMETOOLONG)$/.test(String(error.code));

export async function hasNewerFormat(folder: string): Promise<boolean> {
  const format: unknown = await readFile(join(folder, 'format.json'), 'utf8')
    .then((text): unknown => JSON.parse(text))
    .catch(() => undefined);
  return isRecord(format) && Number(format.version) > FORMAT_VERSION;
}

export const pathForDebugId = (folder: string, debugId: string): string =>
  join(folder, `${debugId}.map`);

export type NameMatch = { debugId: string } | { path: string; revision: string } | Reason;

/**
 * Finds a script's map by its file name: in the index that the build keeps, or else as
 * `<script>.map` in a folder that is a copy of some build's output.
 */
export async function findByName(folder: string, url: string): Promise<NameMatch> {
  const segments = trailingSegments(url);
  const fileName = segments.at(-1);
  if (!fileName) return REASONS.noMap;

  const entries = await readdir(join(folder, 'names', fileName)).catch(() => []);
  const [debugId, ...others] = entries.flatMap((entry) => normalizeDebugId(entry) ?? []);
  if (debugId) return others.length > 0 ? REASONS.ambiguousFile : { debugId };

  for (const start of segments.keys()) {
    const path = `${join(folder, ...segments.slice(start))}.map`;
    const stats = await stat(path).catch(() => undefined);
    if (stats?.isFile()) return { path, revision: `${stats.mtimeMs}:${stats.size}` };
  }
  return REASONS.noMap;
}
