import type { Operation } from '@firebreak/report';
import type { Subject } from './subject';

/** Offsets in a source, in UTF-16 units. */
export interface Span {
  start: number;
  end: number;
}

/** A place where the source does something that a wrong value makes fail. Engines point into its span. */
export interface Site extends Span {
  operations: Operation[];
  subject: Subject;
  /** Where the subject stands. */
  subjectAt: Span;
  /** The properties that it wants. Undefined if one is only known at run time. */
  keys?: string[];
  /** Where the first of them is spelled. */
  keyAt?: number;
  /** Where the last thing in a subject's closing brackets starts. Engines point no earlier than that. */
  innerAt?: number;
  /** V8 points at the link before the one that failed, as it does in `a.b.c++`. */
  pointsEarly?: boolean;
}

export interface FunctionSites extends Span {
  /** Without those of the functions inside it. */
  sites: Site[];
}

/** All that a diagnosis needs of one source, as plain data that passes between threads. */
export interface SourceSites {
  /** The first is the module itself. */
  functions: FunctionSites[];
  /** The heads of `new TypeError(…)` and the like. */
  ownErrors: Span[];
  /** Where Firefox takes note of the position. It reports the last of these that it passed. */
  marks: Set<number>;
  /** The span of each call's arguments, by the start of its callee's last token. */
  callArguments: Map<number, Span>;
  /** By variable, the last links of what it is given, which a minifier may put in its place. */
  aliases: Map<string, Set<string>>;
  /** The variables that throw when used too early: where each is declared, or -1 for an import. */
  lexicals: Map<string, number[]>;
}

/** In `aliases`: any expression may stand for the variable. */
export const ANY_LINK = '*';
/** In `aliases`: the variable is a namespace, whose members a bundler makes variables of. */
export const NAMESPACE = 'namespace';

export const spanOf = ({ start, end }: { start?: number | null; end?: number | null }): Span => ({
  start: start ?? 0,
  end: end ?? 0,
});

export const holds = ({ start, end }: Span, offset: number): boolean =>
  start <= offset && offset <= end;

/** The innermost function around an offset. */
export const functionAt = ({ functions }: SourceSites, offset: number): FunctionSites =>
  functions.reduce((inner, it) =>
    it.start <= offset && offset < it.end && it.start >= inner.start ? it : inner,
  );

const BYTES_PER_SITE = 400;
const BYTES_PER_ENTRY = 80;

export function bytesOfSites({ functions, marks, callArguments, aliases }: SourceSites): number {
  const sites = functions.reduce((sum, it) => sum + it.sites.length, 0);
  const entries = functions.length + marks.size + callArguments.size + aliases.size * 4;
  return sites * BYTES_PER_SITE + entries * BYTES_PER_ENTRY;
}
