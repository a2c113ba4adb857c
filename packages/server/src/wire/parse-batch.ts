import type { Batch, FirebreakEvent } from '@firebreak/core';
import * as v from 'valibot';
import { Refusal } from '../relay/refusal';
import { batchSchema, eventSchemas } from './schema';

const MAX_PROBLEM_LENGTH = 200;
/** The batch and its list of events. */
const LEVELS_AROUND_AN_EVENT = 2;
/** Drop counts are remembered for as long as their events' ids. A client has about ten reasons. */
const MAX_DROP_REASONS = 24;
const MAX_DROP_REASON_LENGTH = 40;

export interface ParsedBatch {
  /** The valid events of known types. The invalid ones are counted in `dropped.invalid`. */
  batch: Batch;
  /** One message for each invalid event, naming the field. */
  invalid: string[];
  /** The number of events of unknown types. */
  ignored?: number;
}

function nestsDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth <= 0 || Object.values(value).some((child) => nestsDeeperThan(child, depth - 1));
}

function describe(root: string, issue: v.BaseIssue<unknown>): string {
  const steps = (issue.path ?? []).map(({ key }) =>
    typeof key === 'number' ? `[${key}]` : `.${String(key)}`,
  );
  const field = (root + steps.join('')).replace(/^\./, '') || 'batch';
  const problem = issue.input === undefined ? 'Missing' : issue.message;
  return `${field}: ${problem.slice(0, MAX_PROBLEM_LENGTH)}`;
}

/** The event, or what is wrong with it, or nothing for a type that this release doesn't know. */
function parseEvent(
  input: unknown,
  field: string,
  maxDepth: number | undefined,
): FirebreakEvent | string | undefined {
  const { type } = Object(input) as { type?: unknown };
  if (typeof type !== 'string') return `${field}.type: Expected a string`;
  if (!Object.hasOwn(eventSchemas, type)) return undefined;
  if (maxDepth !== undefined && nestsDeeperThan(input, maxDepth)) {
    return `${field}: Nested deeper than ${maxDepth} levels`;
  }
  const schema = eventSchemas[type as keyof typeof eventSchemas];
  const result = v.safeParse(schema, input);
  return result.success ? result.output : describe(field, result.issues[0]);
}

function trimDropped(dropped: Record<string, number>): Record<string, number> {
  const reasons = Object.entries(dropped).filter(([name]) => name.length <= MAX_DROP_REASON_LENGTH);
  return Object.fromEntries(reasons.slice(0, MAX_DROP_REASONS));
}

/**
 * Checks wire format 1. Throws a refusal when nothing in the batch can be used. `depth` is that of
 * the whole input, where it is known.
 */
export function parseBatch(
  input: unknown,
  limits: { maxEvents: number; maxDepth: number },
  depth = Infinity,
): ParsedBatch {
  const result = v.safeParse(batchSchema, input);
  if (!result.success) throw new Refusal(400, describe('', result.issues[0]));
  const { events, ...rest } = result.output;
  if (events.length > limits.maxEvents) {
    throw new Refusal(413, `events: ${events.length} is over the limit of ${limits.maxEvents}`);
  }

  const batch: Batch = { ...rest, events: [] };
  if (batch.dropped) batch.dropped = trimDropped(batch.dropped);
  const maxDepth = depth - LEVELS_AROUND_AN_EVENT > limits.maxDepth ? limits.maxDepth : undefined;
  const invalid: string[] = [];
  for (const [index, candidate] of events.entries()) {
    const parsed = parseEvent(candidate, `events[${index}]`, maxDepth);
    if (typeof parsed === 'string') invalid.push(parsed);
    else if (parsed) batch.events.push(parsed);
  }

  if (invalid[0]) {
    if (invalid.length === events.length) throw new Refusal(400, invalid[0]);
    batch.dropped = { ...batch.dropped, invalid: (batch.dropped?.invalid ?? 0) + invalid.length };
  }
  const ignored = events.length - batch.events.length - invalid.length;
  return { batch, invalid, ...(ignored > 0 && { ignored }) };
}
