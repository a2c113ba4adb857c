import type { ErrorReport } from '../model';

/** A server error and what the browser made of it share a key, and have a side each. */
export interface Twin {
  key: string;
  side: 'server' | 'browser';
}

export function twinOf({ exceptions, tags }: ErrorReport): Twin | undefined {
  const key = tags?.twin ?? exceptions[0]?.props?.digest;
  if (typeof key !== 'string' || !key) return undefined;
  return { key, side: tags?.side === 'server' ? 'server' : 'browser' };
}
