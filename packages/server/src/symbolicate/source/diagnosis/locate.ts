// Which site failed. Each rule here errs toward more candidates, since several give no diagnosis.
import { fits, type Reading } from './match';
import { functionAt, holds, type Site, type SourceSites, type Span } from './sites';

/** A segment of the map, after the one that the engine pointed at. */
export interface Segment {
  /** In the failing source, or -1 if it is in another. */
  offset: number;
  /** Whether its source has this name there. */
  spells: (name: string) => boolean;
}

/** Where the engine pointed, in the original source. */
export interface Pointer {
  offset: number;
  /** The map has a segment for that very column. Otherwise `offset` is of a token before it. */
  isExact: boolean;
  /** The rest of the minified function, in its own order. */
  following: () => Segment[];
}

interface Search {
  reading: Reading;
  pointer: Pointer;
  source: SourceSites;
  scope: Span & { sites: Site[] };
}

const isAtSubject = ({ subjectAt }: Site, { offset }: Pointer): boolean =>
  subjectAt.start <= offset && offset < subjectAt.end;

/** What fits as it is written counts before what would fit if its function had been inlined. */
function fitting(sites: Site[], { reading, source }: Search): Site[] {
  const asWritten = sites.filter((site) => fits(site, reading, source, false));
  return asWritten.length > 0
    ? asWritten
    : sites.filter((site) => fits(site, reading, source, true));
}

const atPointer = (search: Search): Site[] =>
  fitting(
    search.scope.sites.filter((site) => holds(site, search.pointer.offset)),
    search,
  );

/** After `find((row) => row.id)`, the last segment before the next link is one of the callback's. */
function inOrAfterCallback(search: Search, find: (search: Search) => Site[]): Site[] {
  const { pointer, source, scope } = search;
  const inside = find(search);
  if (inside.length > 0 || pointer.isExact || scope.start === 0) return inside;
  const outer = { ...search, scope: functionAt(source, scope.start - 1) };
  return find(outer).filter(({ innerAt }) => innerAt === scope.start);
}

const inFunction = ({ scope, reading, source }: Search): Site[] =>
  scope.sites.filter((site) => fits(site, reading, source, false));

/** Among several, those that pass a test, if any do. */
function narrowed(sites: Site[], isLikelier: (site: Site) => boolean): Site[] {
  const likelier = sites.filter(isLikelier);
  return likelier.length > 0 ? likelier : sites;
}

/** Whether a function that was inlined here may be what failed. Its sites are not among ours. */
function hasInlinedRival({ scope, reading, source }: Search, segments: Segment[]): boolean {
  const name = reading.property ?? (reading.link ?? reading.chain?.links.at(-1))?.slice(1);
  const inlined = segments.filter(
    ({ offset }) => offset < 0 || functionAt(source, offset) !== scope,
  );
  return inlined.some(({ spells }) => !name || !/^[\w$]+$/.test(name) || spells(name));
}

/** V8 points at the property's name, or else somewhere in the expression before it. */
function propertyInV8(search: Search): Site[] {
  const { pointer, reading } = search;
  const isPastKey = ({ keyAt = Infinity, operations, pointsEarly }: Site): boolean =>
    operations.length === 1 &&
    !pointsEarly &&
    pointer.offset >= keyAt &&
    !(pointer.isExact && pointer.offset === keyAt);
  const sites = atPointer(search).filter((site) => reading.operation === 'set' || !isPastKey(site));
  if (sites.some(({ pointsEarly }) => pointsEarly)) return sites;
  return pointer.isExact && sites.some(({ keyAt }) => keyAt === pointer.offset)
    ? sites.filter(({ keyAt }) => keyAt === pointer.offset)
    : narrowed(sites, ({ innerAt = 0 }) => innerAt <= pointer.offset);
}

/** WebKit points at the dot, which a map may give to the expression that was inlined before it. */
function propertyInWebKit(search: Search): Site[] {
  const { pointer } = search;
  const isAtDot = (site: Site): boolean =>
    pointer.offset < (site.keyAt ?? Infinity) &&
    !(pointer.isExact && pointer.offset === site.start);
  const sites = atPointer(search).filter((site) => site.operations.length > 1 || isAtDot(site));
  if (sites.length > 0 || hasInlinedRival(search, pointer.following().slice(0, 2))) return sites;
  return inFunction(search).filter(
    ({ start, subject }) => start > pointer.offset && subject.links.length === 0,
  );
}

/** Firefox gives the last position that it noted, so all up to its next note is suspect. */
function propertyInGecko(search: Search): Site[] {
  const { pointer, source } = search;
  const ownArguments = source.callArguments.get(pointer.offset);
  const segments = pointer.following();
  const next = segments.findIndex(
    ({ offset }) =>
      source.marks.has(offset) &&
      offset !== pointer.offset &&
      !(ownArguments && holds(ownArguments, offset)),
  );
  const suspect = next < 0 ? segments : segments.slice(0, next);
  if (hasInlinedRival(search, suspect)) return [];
  const isSuspect = (site: Site): boolean => suspect.some(({ offset }) => holds(site, offset));
  const later = inFunction(search).filter(isSuspect);
  const here = search.scope.sites.filter((site) => holds(site, pointer.offset));
  return later.length > 0 ? fitting([...here, ...later], search) : atPointer(search);
}

/** WebKit has no position for a destructuring, and gives that of an expression before or after. */
function destructuringInWebKit(search: Search): Site[] {
  const { pointer } = search;
  if (hasInlinedRival(search, pointer.following())) return [];
  const hasOwnPosition = ({ subject, subjectAt, end }: Site): boolean =>
    subject.links.length > 0 && subjectAt.end === end && subject.root !== '';
  return inFunction(search).filter((site) => !hasOwnPosition(site) || holds(site, pointer.offset));
}

/** A list may spread several things. With a quotation it may be Firefox, which points before them. */
function iteration(search: Search): Site[] {
  const { pointer, reading } = search;
  const sites = atPointer(search);
  return reading.chain && !pointer.isExact
    ? sites
    : narrowed(sites, (site) => isAtSubject(site, pointer));
}

/** The sites that may have failed in this way. */
export function locate(reading: Reading, pointer: Pointer, source: SourceSites): Site[] {
  const search = { reading, pointer, source, scope: functionAt(source, pointer.offset) };
  const { operation, engine } = reading;
  if (operation === 'iterate') return iteration(search);
  if (operation === 'destructure' && engine === 'webkit') return destructuringInWebKit(search);
  if (operation !== 'read' && operation !== 'set' && operation !== 'destructure')
    return atPointer(search);
  if (engine === 'gecko') return propertyInGecko(search);
  return inOrAfterCallback(search, engine === 'v8' ? propertyInV8 : propertyInWebKit);
}
