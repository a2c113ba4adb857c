import type { ErrorReport } from '../model';

/** What a list of errors shows for one of them, as `name: message`. */
export interface Title {
  name: string;
  message: string;
}

export function titleOf({ exceptions }: ErrorReport): Title {
  return { name: exceptions[0]?.name ?? 'Error', message: exceptions[0]?.message ?? '' };
}
