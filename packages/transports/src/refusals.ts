import { backendWords } from '@firebreak/core';

export interface Refusal {
  status: number;
  /** The backend's reason, as it came. */
  words: string;
  secrets: string[];
  /** What to try. */
  fix?: string;
}

/**
 * Returns a function that puts a refusal into words. Those of the first stand for all of its
 * status, since a problem is logged once for each wording, and a backend's may hold a request id.
 */
export function createRefusals(backend: string): (refusal: Refusal) => string {
  const byStatus = new Map<number, string>();
  return ({ status, words, secrets, fix }) => {
    const reason = backendWords(words, secrets);
    const problem = `${backend} answered ${status}${reason && `: "${reason}"`}.${fix ? ` ${fix}` : ''}`;
    if (!byStatus.has(status)) byStatus.set(status, problem);
    return byStatus.get(status)!;
  };
}
