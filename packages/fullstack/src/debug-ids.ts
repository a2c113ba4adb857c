import type { ErrorReport } from '@firebreak/core';
import { parseStack } from '@firebreak/report';

/** The file of each stack that a chunk has registered under. */
const files = new Map<string, string | undefined>();

function fileOf(stack: string): string | undefined {
  if (!files.has(stack)) files.set(stack, parseStack(stack, '')[0]?.file);
  return files.get(stack);
}

/** The client finds the IDs of scripts that have URLs. A server's have paths. */
export function debugIdsOf({ exceptions, debugIds }: ErrorReport): ErrorReport['debugIds'] {
  const registry = (globalThis as { _debugIds?: Record<string, string> })._debugIds ?? {};
  const stacks = exceptions.map(({ stack }) => stack).join();
  const found = Object.entries(registry).flatMap(([stack, id]) => {
    const file = fileOf(stack);
    return file && stacks.includes(`${file}:`) ? [[file, id] as const] : [];
  });
  return found.length > 0 ? { ...debugIds, ...Object.fromEntries(found) } : debugIds;
}
