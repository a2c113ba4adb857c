import { readFile } from 'node:fs/promises';
import { dirname, relative, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { describeChunk } from '../describe-chunk';
import { locateSources } from '../locate-sources';
import type { StampedChunk } from '../options';
import { toPosix } from '../paths';
import { parseSourceMap, type SourceMap } from '../source-map';
import { deriveDebugId, findDebugId, findMapUrl, removeMapComment, stampChunk } from '../stamp';
import { checkMap } from './check-map';
import { integrityHashes } from './integrity';
import { decodeMap, decodeText, type TextFile } from './text-file';

export interface Build {
  root: string;
  output: string;
  files: Set<string>;
  /** The integrity hashes in the build's pages and manifests. */
  pins: Set<string>;
  keepMaps: boolean;
  isServer: boolean;
  isFramework: boolean;
  leaveScripts: boolean;
  warn: (message: string) => void;
}

/** What is to become of a script that has a map. */
export interface Job {
  path: string;
  /** Undefined for an inline map. */
  mapFile: string | undefined;
  text: string;
  before: Buffer;
  after: Buffer;
  /** Fits `after`, and stays right where the map lies now. */
  map: SourceMap;
  chunk: StampedChunk;
  /** An integrity hash covers it. */
  isPinned: boolean;
}

/** A script with no map of any use. It has an ID if its map was moved earlier. */
export interface Unmapped {
  debugId: string | undefined;
  /** What is wrong with the map that it should have. */
  problem?: string;
}

/** Where a script's comment points, which may be inline, or else the map beside it. */
async function readMapOf(script: string, code: string, files: Set<string>) {
  const url = findMapUrl(code) ?? '';
  const inline = /^data:[^,]*;base64,/.exec(url);
  if (inline) return { bytes: Buffer.from(url.slice(inline[0].length), 'base64') };

  const folder = dirname(script);
  const [linked = ''] = url.split('?', 1);
  const candidates = [resolve(folder, linked), resolve(folder, unescape(linked)), `${script}.map`];
  const path = candidates.find((candidate) => candidate !== script && files.has(candidate));
  return path ? { bytes: await readFile(path), path } : undefined;
}

async function orStop<Result>(subject: string, read: () => Result | Promise<Result>) {
  try {
    return await read();
  } catch (cause) {
    const message = `${subject} cannot be read: ${(cause as Error).message}. Nothing was changed.`;
    throw new Error(message, { cause });
  }
}

/** Undefined for a file that is no text, and has no map to suggest that it should be. */
const decodeScript = (
  bytes: Buffer,
  name: string,
  hasMap: boolean,
): Promise<TextFile | undefined> =>
  orStop(name, () => decodeText(bytes)).catch((error: unknown) => {
    if (hasMap) throw error;
    return undefined;
  });

function withoutMap(text: string): Unmapped {
  const link = findMapUrl(text)?.slice(0, 200);
  const problem = link && `It links to ${link}, which is not in the folder.`;
  return { debugId: findDebugId(text), problem };
}

/** Works out a script's new bytes without writing any. The stamp is ASCII, so any encoding takes it. */
export async function plan(path: string, fileName: string, build: Build): Promise<Job | Unmapped> {
  const before = await readFile(path);
  const file = await decodeScript(before, fileName, build.files.has(`${path}.map`));
  const found = file && (await readMapOf(path, file.text, build.files));
  if (!file || !found) return withoutMap(file?.text ?? '');

  const { text } = file;
  const ownId = findDebugId(text);
  const mapName = found.path ? toPosix(relative(build.output, found.path)) : '';
  const isBeside = !found.path || found.path === `${path}.map`;
  const subject = `The source map of ${fileName}${isBeside ? '' : `, ${mapName},`}`;
  const map = await orStop(subject, () => parseSourceMap(decodeMap(found.bytes)));
  const fit = build.isFramework ? 'fits' : await orStop(subject, () => checkMap(map, text));
  if (fit === 'empty' && !ownId && found.path) {
    return { debugId: undefined, problem: `${mapName} has no positions in it.` };
  }
  if (fit === 'stale' && !ownId) {
    build.warn(
      `${subject} points past the script's lines, so its frames may be wrong. Renew the map in each step that changes the script.`,
    );
  }

  const places = { ...build, mapFolder: dirname(found.path ?? path) };
  const isPinned = integrityHashes(before).some((hash) => build.pins.has(hash));
  // The script's name may not cover its map. With an ID that ignores the map, it keeps one content.
  const identity = isPinned || build.leaveScripts ? { version: 3, sources: [fileName] } : undefined;
  const portable = identity ?? locateSources(map, places);
  const stamped = build.leaveScripts
    ? { debugId: ownId ?? deriveDebugId(text, portable), code: text, map }
    : stampChunk(text, map, portable);
  // An inline map is public and now out of date. A chunk that needed no stamp keeps its bytes.
  const losesComment = !found.path || (!build.keepMaps && stamped.code !== text);
  const code = losesComment ? removeMapComment(stamped.code) : stamped.code;
  const final = { ...stamped, code, map: locateSources(stamped.map, places) };
  const chunk = await describeChunk(fileName, final, build.isServer);
  const after = file.encode(code);
  return { path, mapFile: found.path, text, before, after, map: stamped.map, chunk, isPinned };
}
