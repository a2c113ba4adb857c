import { createContext, useContext } from 'react';
import { BASIC_TEXTS, OPTIONAL_TEXTS, type FallbackTexts } from './texts';

export interface FallbackSettings {
  texts?: Partial<FallbackTexts>;
  /** The language and direction of `texts`, where they differ from the page's. */
  lang?: string;
  dir?: 'ltr' | 'rtl' | 'auto';
  /** Where "Report issue" leads. Without it there is no link. */
  reportUrl?: string | ((report: { error: unknown; eventId?: string }) => string);
  /** Shows the error's text and stacks. Default: only in development. */
  showDetails?: boolean;
  /** The height to hold, so that the layout doesn't jump. */
  minHeight?: number | string;
}

export const SettingsContext = /* @__PURE__ */ createContext<FallbackSettings>({});

/** A missing translation is often `undefined`, and must not blank the text under it. */
function given<Values extends object>(values?: Values): Partial<Values> {
  const entries = Object.entries(values ?? {}).filter(([, value]) => value !== undefined);
  return Object.fromEntries(entries) as Partial<Values>;
}

/** A component's own settings, over those of the providers above it, over the defaults. */
export function useSettings(own: FallbackSettings): FallbackSettings & { texts: FallbackTexts } {
  const inherited = useContext(SettingsContext);
  const texts = { ...BASIC_TEXTS, ...OPTIONAL_TEXTS, ...inherited.texts, ...given(own.texts) };
  return { ...inherited, ...given(own), texts };
}
