import { faultsIn, wordFault, type Fault, type StackFrame } from '@firebreak/report';
import type { EventMaps } from '../../frames/stack-frames';
import type { OriginalPosition, ScriptMap } from '../../maps/script-map';
import type { SourceFile } from '../source-file';
import { locate, type Pointer, type Segment } from './locate';
import { toReading } from './match';
import { functionAt, holds, type SourceSites } from './sites';

/** How far a minified function is followed, in characters. */
const MAX_FOLLOWED = 2000;
const MAX_NAME_LENGTH = 100;

function nameAt(source: SourceFile, offset: number): string | undefined {
  return /^\.?([\w$]+)/.exec(source.slice(offset, offset + MAX_NAME_LENGTH))?.[1];
}

function pointerAt(map: ScriptMap, line: number, column: number, at: OriginalPosition): Pointer {
  const { source } = at;
  const offset = source.offsetOf(at.line, at.column);
  const toSegment = (it: OriginalPosition): Segment => ({
    offset: it.source === source ? source.offsetOf(it.line, it.column) : -1,
    spells: (name) => nameAt(it.source, it.source.offsetOf(it.line, it.column)) === name,
  });
  let segments: Segment[] | undefined;
  const following = (): Segment[] =>
    (segments ??= map.restOfFunction({ line, column }, MAX_FOLLOWED).map(toSegment));
  return { offset, isExact: at.isExact, following };
}

/**
 * An engine may point at an earlier variable of the statement, so the one here must be able to be
 * too early: declared further down or, where positions are reliable, in an outer scope or imported.
 */
function earlyVariable(
  { engine }: Fault,
  { offset }: Pointer,
  file: SourceFile,
  source: SourceSites,
): string | undefined {
  const scope = functionAt(source, offset);
  // For `config.url`, V8 points at the property.
  const owner = scope.sites.find(
    ({ keyAt, subject }) => keyAt === offset && subject.links.length === 0,
  );
  const isProperty = file.slice(offset - 1, offset + 1).includes('.');
  const name = isProperty
    ? engine === 'v8'
      ? owner?.subject.root
      : undefined
    : nameAt(file, offset);
  const declarations = source.lexicals.get(name ?? '') ?? [];
  const isReady = (end: number): boolean => end >= scope.start && end <= offset;
  const canBeEarly = (end: number): boolean => end > offset || engine === 'v8';
  return !declarations.some(isReady) && declarations.some(canBeEarly) ? name : undefined;
}

/** The subjects that may have failed in this way. An empty one stands for one that has no name. */
function subjectsFor(
  fault: Fault,
  pointer: Pointer,
  file: SourceFile,
  source: SourceSites,
): string[] {
  if (fault.operation === 'use-early') return [earlyVariable(fault, pointer, file, source) ?? ''];
  if (fault.operation === 'use-unknown') {
    // No minifier renames a global, so the message has the source's word already.
    const { start, end } = functionAt(source, pointer.offset);
    return file
      .slice(start, end)
      .split(/[^\w$]+/)
      .includes(fault.property!)
      ? [fault.property!]
      : [];
  }
  const reading = toReading(fault);
  return reading ? locate(reading, pointer, source).map(({ subject }) => subject.text) : [];
}

/**
 * Says in the words of the app's source why an engine raised an error, or nothing if that is not
 * certain. Only the source supplies words: a message may hold a runtime value, such as a key.
 */
export function diagnose(
  name: string,
  message: string,
  stack: StackFrame[],
  maps: EventMaps,
): string | undefined {
  const faults = faultsIn(name, message);
  // Only `Object.keys` and its like fail in native code for a value that the call itself gave them.
  const isOfNativeCode = faults[0]?.operation === 'list-keys' && !stack[0]?.file;
  const { file = '', line, column } = stack[isOfNativeCode ? 1 : 0] ?? {};
  const map = maps.get(file);
  if (faults.length === 0 || typeof map !== 'object' || !line || !column) return undefined;
  const at = map.find(line, column);
  const source = at?.source.inApp ? at.source.sites : undefined;
  if (!at || !source) return undefined;

  const pointer = pointerAt(map, line, column, at);
  if (source.ownErrors.some((head) => holds(head, pointer.offset))) return undefined;
  const diagnoses = faults.flatMap((fault) =>
    subjectsFor(fault, pointer, at.source, source).map(
      (subject) => subject && wordFault(fault, subject),
    ),
  );
  return (new Set(diagnoses).size === 1 && diagnoses[0]) || undefined;
}
