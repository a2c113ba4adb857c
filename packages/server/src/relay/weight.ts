import type { Batch, FirebreakEvent } from '@firebreak/core';
import { Refusal } from './refusal';

/** A line of a stack becomes a frame, with its place, its name and its source. */
const VALUES_PER_FRAME = 5;
/** The symbolicator reads no more, of stacks and components together. */
const MAX_FRAMES_PER_EVENT = 1200;
/** A value, with the copies that validating, retiming and mapping make of what holds it. */
const BYTES_PER_VALUE = 250;
/** One character beyond Latin-1 makes all of a string take two bytes for each. */
const BYTES_PER_CHARACTER = 2;

export const tooManyValues = (maxValues: number): Refusal =>
  new Refusal(
    413,
    `The body is over the limit of ${maxValues} values, with ${VALUES_PER_FRAME} for a line of a stack (maxValues)`,
  );

function countLines(text = ''): number {
  let lines = text ? 1 : 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) lines++;
  return lines;
}

function countFrames(event: FirebreakEvent): number {
  if (event.type !== 'error') return 0;
  let lines = countLines(event.componentStack);
  for (const { stack } of event.exceptions) lines += countLines(stack);
  return Math.min(lines, MAX_FRAMES_PER_EVENT);
}

/** About the memory that a batch takes until it has been forwarded. Throws if it is too much. */
export function weigh(
  { events }: Batch,
  body: { bytes: number; values: number },
  maxValues: number,
): number {
  const frames = events.reduce((sum, event) => sum + countFrames(event), 0);
  const values = body.values + frames * VALUES_PER_FRAME;
  if (values > maxValues) throw tooManyValues(maxValues);
  return body.bytes * BYTES_PER_CHARACTER + values * BYTES_PER_VALUE;
}
