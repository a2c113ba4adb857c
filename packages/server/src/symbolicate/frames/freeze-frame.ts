import type { ErrorReport, Frame } from '@firebreak/core';
import { isRecord, type StackFrame } from '@firebreak/report';
import { REASONS } from '../reasons';
import { mapFrame, unmappedFrame, type EventMaps } from './stack-frames';

/** Browsers blame a freeze on a character of a script, which travels as a column of line 1. */
export function isCharacterOffset(frame: StackFrame, { category, extra }: ErrorReport): boolean {
  const script = category === 'freeze' && isRecord(extra) && extra.script;
  return isRecord(script) && frame.line === 1 && frame.column === Number(script.charPosition) + 1;
}

export function mapCharacterOffset(frame: StackFrame, maps: EventMaps): Frame {
  const map = maps.get(frame.file ?? '');
  if (typeof map !== 'object') return mapFrame(frame, maps, 'name');
  const position = map.positionOf(Math.max(frame.column ?? 1, 1) - 1);
  return position
    ? mapFrame({ ...frame, ...position }, maps, 'name')
    : unmappedFrame(frame, REASONS.noLineLengths);
}
