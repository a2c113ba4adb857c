import { isAbsolute, relative, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { fileURLToPath } from 'node:url';
import { toPosix } from './paths';

export interface SourceMap {
  version: number;
  file?: string;
  debugId?: string;
  sourceRoot?: string;
  sources?: (string | null)[];
  sourcesContent?: (string | null)[];
  names?: string[];
  mappings?: string;
  sections?: { offset: { line: number; column: number }; map: SourceMap }[];
}

export const isUrl = (path: string): boolean => /^[a-z][\w+.-]+:/i.test(path);

export function parseSourceMap(json: string): SourceMap {
  const map = JSON.parse(json.replace(/^\uFEFF?(?:\)\]\}'[^{\n]*)?/, '')) as SourceMap | null;
  if (typeof map?.mappings !== 'string' && !Array.isArray(map?.sections)) {
    throw new Error('it has neither "mappings" nor "sections"');
  }
  return map;
}

/** How many lines a script must have for this map to be its own. */
export const mappedLines = ({ mappings = '' }: SourceMap): number =>
  mappings.split(';').findLastIndex(Boolean) + 1;

/** The map of the same script with one more line at its top. */
export function shiftDown(map: SourceMap): SourceMap {
  if (!map.sections) return { ...map, mappings: `;${map.mappings}` };
  const sections = map.sections.map((section) => ({
    ...section,
    offset: { ...section.offset, line: section.offset.line + 1 },
  }));
  return { ...map, sections };
}

/**
 * Makes paths relative to the project and not to the map's folder, so that they survive the move
 * and are the same in every checkout. URLs such as `webpack://` stay as they are.
 */
export function rebaseSources(map: SourceMap, mapFolder: string, root: string): SourceMap {
  if (map.sections) {
    const sections = map.sections.map((section) => ({
      ...section,
      map: rebaseSources(section.map, mapFolder, root),
    }));
    return { ...map, sections };
  }
  const { sourceRoot, ...rest } = map;
  const sources = map.sources?.map((source) => {
    if (!source) return source;
    const isRooted = !sourceRoot || isUrl(source) || isAbsolute(source);
    const full = isRooted ? source : sourceRoot.replace(/\/?$/, '/') + source;
    const path = full.startsWith('file:///') ? fileURLToPath(full) : full;
    if (isUrl(path)) return path;
    // Turbopack writes a path as the relative URL that it is meant to be: [id] is %5Bid%5D.
    return toPosix(relative(root, resolve(mapFolder, unescape(path))));
  });
  return { ...rest, sources };
}
