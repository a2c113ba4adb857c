import { readFileSync, statSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { isInside, toPosix } from './paths';
import { isUrl, rebaseSources, type SourceMap } from './source-map';

export interface Places {
  /** The project's folder. */
  root: string;
  /** The build's output. */
  output: string;
  /** Where the map was written. */
  mapFolder: string;
}

const WEBPACK_PREFIX = /^(?:webpack|rspack):\/\/(?:@[^/]*\/)?[^/]*\//;

const withoutQuery = (source: string): string => source.split('?', 1)[0] ?? '';

/** A path without the part that only says where it is counted from. */
const withoutBase = (path: string): string => path.replace(/^(?:\.{0,2}\/)+/, '');

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** What tools count from, against the standard: the app's folder, or its `src`. */
function likelyBases({ root, output }: Places): string[] {
  const folders = new Set<string>();
  for (let folder = dirname(output); folder !== root && isInside(root, folder);) {
    folders.add(folder);
    folder = dirname(folder);
  }
  return [...folders.add(root)].flatMap((folder) => [folder, join(folder, 'src')]);
}

function findFile(path: string, content: string | null | undefined, places: Places) {
  const bases = likelyBases(places);
  const found = [path, withoutBase(path)]
    .flatMap((spelling) => bases.map((base) => resolve(base, spelling)))
    .filter((file) => isInside(places.root, file) && isFile(file));
  const files = [...new Set(found)];
  // Only its text can tell two files of one name apart.
  return files.length > 1 ? files.find((file) => readFileSync(file, 'utf8') === content) : files[0];
}

function locate(
  given: string,
  rebased: string,
  content: string | null | undefined,
  places: Places,
) {
  const { root, output } = places;
  const path = unescape(toPosix(withoutQuery(given.replace(WEBPACK_PREFIX, ''))));
  const standard = resolve(root, isUrl(rebased) ? path : withoutQuery(rebased));
  if (isUrl(path) || given.includes('node_modules') || isFile(standard)) return rebased;
  const file = findFile(path, content, places);
  if (file) return toPosix(relative(root, file));
  // A module of the bundler's own, or sources that are elsewhere: the output has neither.
  const isInvented = isInside(output, standard) && !isInside(output, root);
  return isInvented && !isUrl(rebased) ? withoutBase(path) : rebased;
}

/**
 * Like `rebaseSources`, but looks at the disk. By the standard a source is relative to its map,
 * while Create React App counts from `src`, and Angular, Parcel and Metro from the project.
 */
export function locateSources(map: SourceMap, places: Places): SourceMap {
  if (map.sections) {
    const sections = map.sections.map((section) => ({
      ...section,
      map: locateSources(section.map, places),
    }));
    return { ...map, sections };
  }
  const rebased = rebaseSources(map, places.mapFolder, places.root);
  const sources = rebased.sources?.map((source, index) => {
    const given = map.sources?.[index];
    return source && given ? locate(given, source, map.sourcesContent?.[index], places) : source;
  });
  return { ...rebased, sources };
}
