import { createHash } from 'node:crypto';
import { findSentryId } from './sentry-stamp';
import { shiftDown, type SourceMap } from './source-map';

/** Stands in for an ID while a bundler hashes the chunk. As long as one, so that no position moves. */
export const PLACEHOLDER_ID = 'firebreak-debug-id-placeholder-00000';

const DEBUG_ID_COMMENT =
  /^\/\/# debugId=([\da-f]{32}|[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12})\s*$/im;
const MAP_COMMENT = /(?:^|(?<=[\s;})]))\/\/[#@] sourceMappingURL=([^\s'"`]+)\s*$/;
const TRAILING_LINES = 5;

/**
 * Files the ID under a stack whose top frame is this chunk. It declares nothing, and reaches
 * `Error` through `globalThis` because a chunk may have an `Error` of its own.
 */
export const registration = (debugId: string): string =>
  `try{(globalThis._debugIds=globalThis._debugIds||{})[new globalThis.Error().stack]="${debugId}"}catch(_){}`;

/**
 * Goes into file-name hashes. Change it with the stamp's text or with how an ID is derived, or an
 * upgrade would put new bytes under the names that visitors have cached.
 */
export const STAMP_VERSION = 'firebreak 2';

/** A UUID (version 4 in form, as Sentry's tools expect) that depends on the content alone. */
export function deriveDebugId(code: string, map: SourceMap, ...more: string[]): string {
  const { mappings, sourcesContent, ...rest } = map;
  const hash = createHash('sha256');
  hash.update(JSON.stringify([{ ...rest, file: undefined, debugId: undefined }, more]));
  // These are most of a map, and are hashed as they are to spare a copy in JSON.
  for (const text of [code, mappings, ...[sourcesContent].flat()]) {
    hash.update('\0').update(String(text));
  }
  return hash.digest('hex').replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}

const lastLines = (code: string): string[] => code.trimEnd().split('\n').slice(-TRAILING_LINES);

/** The ID in a chunk's `//# debugId=` comment, as a dashed UUID. */
export function findDebugId(code: string): string | undefined {
  return findComment(code, DEBUG_ID_COMMENT)?.[1]
    ?.toLowerCase()
    .replace(/^(\w{8})(\w{4})(\w{4})(\w{4})(\w{12})$/, '$1-$2-$3-$4-$5');
}

/** One with a quote after it may be inside a string, such as the code of an inlined worker. */
function findComment(code: string, pattern: RegExp): RegExpExecArray | undefined {
  for (const line of lastLines(code).reverse()) {
    const found = pattern.exec(line);
    if (found || /["'`]/.test(line)) return found ?? undefined;
  }
  return undefined;
}

/** Only ASCII's white space, since in an unknown code page any other byte may be half a character. */
function trimEnd(code: string): string {
  let end = code.length;
  while (end > 0 && ' \t\r\n'.includes(code.charAt(end - 1))) end--;
  return code.slice(0, end);
}

export const findMapUrl = (code: string): string | undefined => findComment(code, MAP_COMMENT)?.[1];

export function removeMapComment(code: string): string {
  const found = findComment(code, MAP_COMMENT)?.[0];
  if (!found) return code;
  const start = code.lastIndexOf(found);
  return code.slice(0, start) + code.slice(start + found.length).replace(/^\n/, '');
}

/** Spelled in parts, or tools would take this file's own text for such a comment. */
const comment = (key: string, value: string): string => `//# ${key}=${value}\n`;

/** Ends a chunk with its ID, above `sourceMappingURL` if there is one. */
export function addDebugIdComment(code: string, debugId: string): string {
  if (findDebugId(code) === debugId) return code;
  const mapUrl = findMapUrl(code);
  const body = trimEnd(removeMapComment(code));
  return `${body}\n${comment('debugId', debugId)}${mapUrl ? comment('sourceMappingURL', mapUrl) : ''}`;
}

/** The directives, such as "use strict", that open a script. */
function findDirectives(code: string): string[] {
  const token =
    /\s+|\/\/.*|\/\*[^]*?\*\/|("use [\w -]+"|'use [\w -]+')[ \t]*(?:;|(?=[\r\n]|\/[/*]|$))/gy;
  return Array.from(code.matchAll(token)).flatMap(([, directive]) => directive ?? []);
}

/**
 * Puts the registration on a new first line, so that it runs even if the chunk throws and the map
 * only moves down a line. Directives count only at the very top, so that line repeats them.
 */
function addRegistration(code: string, debugId: string): string {
  const head = /^\uFEFF?(?:#!.*(?:\r\n?|\n))?/.exec(code)?.[0] ?? '';
  const body = code.slice(head.length);
  return `${head}${[...findDirectives(body), registration(debugId)].join(';')}\n${body}`;
}

/** Whether the ID is a string in the code, and goes to a registry that the client reads. */
const registersItself = (code: string, debugId: string): boolean =>
  /_(?:debug|sentryDebug)Ids/.test(code) && new RegExp(`["'\`]${debugId}`).test(code);

export interface Stamped {
  debugId: string;
  code: string;
  /** Fits `code`, with its sources as they were. */
  map: SourceMap;
}

/**
 * Stamps a finished chunk. An ID that another tool gave it is kept. `portableMap` is the map as it
 * will be stored, whose paths do not depend on where the build ran.
 */
export function stampChunk(code: string, map: SourceMap, portableMap = map): Stamped {
  const debugId = findDebugId(code) ?? findSentryId(code) ?? deriveDebugId(code, portableMap);
  // No line may move, as the other tool may have uploaded the map already.
  if (registersItself(code, debugId)) {
    return { debugId, code: addDebugIdComment(code, debugId), map: { ...map, debugId } };
  }
  return {
    debugId,
    code: addDebugIdComment(addRegistration(code, debugId), debugId),
    map: { ...shiftDown(map), debugId },
  };
}
