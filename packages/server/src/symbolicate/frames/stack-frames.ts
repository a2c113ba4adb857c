import type { Frame } from '@firebreak/core';
import type { StackFrame } from '@firebreak/report';
import type { Loaded } from '../maps/map-cache';
import type { OriginalPosition, ScriptMap } from '../maps/script-map';
import { REASONS, type Reason } from '../reasons';

/** The map of each script in one event, by URL. */
export type EventMaps = Map<string, Loaded>;

const NOT_APP_CODE =
  /^(?:[a-z-]+-extension:|webkit-masked-url:|node:|<eval>|self-hosted)|\/node_modules\//;

export function unmappedFrame(frame: StackFrame, unmapped: Reason): Frame {
  return { ...frame, inApp: frame.file !== undefined && !NOT_APP_CODE.test(frame.file), unmapped };
}

export function originalFrame(
  { source, line, column }: OriginalPosition,
  name: string | undefined,
): Frame {
  const context = source.contextAt(line);
  const frame = { file: source.path, line, column, function: name, inApp: source.inApp, context };
  return source.isGenerated ? { ...frame, generated: true } : frame;
}

/** Without the source's text, the map may still say what the minified function was called. */
function nameWithoutSource(
  map: ScriptMap,
  { function: name, line = 0, column = 0 }: StackFrame,
): string | undefined {
  const around = map.functions.around({ line, column });
  const isThatFunction = name && around?.name === name;
  return (isThatFunction && map.find(around.line, around.column)?.token) || name;
}

export function mapFrame(frame: StackFrame, maps: EventMaps, naming: 'name' | 'component'): Frame {
  if (!frame.file) return unmappedFrame(frame, REASONS.native);
  if (frame.file === '<eval>') return unmappedFrame(frame, REASONS.evaluated);
  if (!frame.line || frame.column === undefined) return unmappedFrame(frame, REASONS.noPosition);

  const map = maps.get(frame.file) ?? REASONS.tooManyScripts;
  if (typeof map === 'string') return unmappedFrame(frame, map);
  const known = map.frames[naming].get(frame.line, frame.column);
  if (known) return known;
  const at = map.find(frame.line, Math.max(frame.column, 1));
  if (!at) return unmappedFrame(frame, REASONS.noMapping);

  // Not kept: the source may yet be parsed, and this name depends on what the stack calls it.
  if (!at.source.isParsed) return originalFrame(at, nameWithoutSource(map, frame));
  const mapped = originalFrame(at, at.source.scopeAt(at.line, at.column)?.[naming]);
  map.frames[naming].set(frame.line, frame.column, mapped);
  return mapped;
}
