import type { Batch, EventBase } from '@firebreak/core';
import { optionalText } from '../values';

// What Sentry's own SDK fills in unasked.

export const environmentOf = ({ environment }: EventBase): string =>
  optionalText(environment) ?? 'production';

/** The relay knows only the language. Its own time zone is not the visitor's. */
export function cultureOf(batch: Batch): { culture: object } | undefined {
  if (batch.locale) return { culture: { locale: batch.locale } };
  if (batch.userAgent || !globalThis.location) return undefined;
  const { locale, timeZone: timezone, calendar } = Intl.DateTimeFormat().resolvedOptions();
  return { culture: { locale, timezone, calendar } };
}
