import type { ErrorReport } from '@firebreak/core';

export const extraOf = ({ extra }: ErrorReport): Record<string, unknown> => ({ ...extra });

export function numberIn(object: unknown, field: string): number | undefined {
  const value = (Object(object) as Record<string, unknown>)[field];
  return typeof value === 'number' && value >= 0 ? value : undefined;
}
