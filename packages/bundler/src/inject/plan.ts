import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { describeChunk } from '../describe-chunk';
import type { StampedChunk } from '../options';
import { parseSourceMap, rebaseSources, type SourceMap } from '../source-map';
import { findDebugId, findMapUrl, removeMapComment, stampChunk } from '../stamp';
import { decodeMap, decodeText, type TextFile } from './text-file';

export interface Build {
  root: string;
  files: Set<string>;
  keepMaps: boolean;
  isServer: boolean;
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
}

/** A script with no map. It has an ID if its map was moved earlier. */
export interface Unmapped {
  debugId: string | undefined;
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

function orStop<Result>(subject: string, read: () => Result): Result {
  try {
    return read();
  } catch (cause) {
    const message = `${subject} cannot be read: ${(cause as Error).message}. Nothing was changed.`;
    throw new Error(message, { cause });
  }
}

/** Undefined for a file that is no text, and has no map to suggest that it should be. */
function decodeScript(bytes: Buffer, fileName: string, hasMap: boolean): TextFile | undefined {
  try {
    return orStop(fileName, () => decodeText(bytes));
  } catch (error) {
    if (hasMap) throw error;
    return undefined;
  }
}

/** Works out a script's new bytes without writing any. The stamp is ASCII, so any encoding takes it. */
export async function plan(path: string, fileName: string, build: Build): Promise<Job | Unmapped> {
  const before = await readFile(path);
  const file = decodeScript(before, fileName, build.files.has(`${path}.map`));
  const found = file && (await readMapOf(path, file.text, build.files));
  if (!file || !found) return { debugId: file && findDebugId(file.text) };

  const { text } = file;
  const map = orStop(`The source map of ${fileName}`, () => parseSourceMap(decodeMap(found.bytes)));
  const portable = (stamped: SourceMap): SourceMap =>
    rebaseSources(stamped, dirname(found.path ?? path), build.root);

  const stamped = stampChunk(text, map, portable(map));
  // An inline map is public and now out of date. A chunk that needed no stamp keeps its bytes.
  const losesComment = !found.path || (!build.keepMaps && stamped.code !== text);
  const code = losesComment ? removeMapComment(stamped.code) : stamped.code;
  const final = { ...stamped, code, map: portable(stamped.map) };
  const chunk = await describeChunk(fileName, final, build.isServer);
  const after = file.encode(code);
  return { path, mapFile: found.path, text, before, after, map: stamped.map, chunk };
}
