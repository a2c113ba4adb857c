import type { ErrorReport } from '@firebreak/core';
import { extraOf } from './extra';
import { isSilentFailure } from './silent-failures';

const seconds = (ms: unknown): string | undefined =>
  typeof ms === 'number' ? `${+(ms / 1000).toFixed(1)} s` : undefined;

function describeHeap(memory: unknown): string | undefined {
  const last: unknown = Array.isArray(memory) ? memory.at(-1) : undefined;
  const { heapBytes, heapLimitBytes } = Object(last) as Record<string, unknown>;
  if (typeof heapBytes !== 'number' || typeof heapLimitBytes !== 'number') return undefined;
  return `heap at ${Math.round(heapBytes / 1e6)} of ${Math.round(heapLimitBytes / 1e6)} MB`;
}

/** The facts of a failure that threw nothing, whose message is the same every time. */
export function describeSilentFailure(event: ErrorReport): string | undefined {
  if (!isSilentFailure(event)) return undefined;
  const facts = extraOf(event);
  const labelled = (label: string, value: unknown): string | false =>
    typeof value === 'string' && `${label} ${value}`;
  return [
    labelled('For', seconds(facts.durationMs)),
    labelled('Open for', seconds(facts.ageMs)),
    labelled('after', facts.interaction),
    labelled('after error', facts.errorId),
    labelled('reason', facts.reason),
    facts.frozen === true && 'frozen at the end',
    describeHeap(facts.memory),
  ]
    .filter(Boolean)
    .join(', ');
}
