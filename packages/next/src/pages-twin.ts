import { twinKey } from '@firebreak/report';

/** The Pages Router makes no digest, so `onRequestError` and the error page each work out this one. */
export const pagesTwinKey = (error: unknown): string =>
  twinKey(String((error as Partial<Error> | null)?.stack));
