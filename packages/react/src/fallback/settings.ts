import { createContext, type ComponentType } from 'react';
import type { FallbackProps } from '../boundary/types';

export interface FallbackTexts {
  general: string;
  offline: string;
  newVersion: string;
  unavailable: string;
  /** Shown after repeated failures. */
  contactSupport: string;
  tryAgain: string;
  reload: string;
  reportIssue: string;
  /** The label before the event id. */
  eventId: string;
  feedbackLabel: string;
  feedbackSend: string;
  feedbackThanks: string;
}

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

export interface AppFallbackSettings extends FallbackSettings {
  /** Shown by every boundary that has no fallback of its own. */
  FallbackComponent?: ComponentType<FallbackProps>;
}

export const FallbackContext = /* @__PURE__ */ createContext<AppFallbackSettings>({});

export function mergeSettings<Own extends FallbackSettings>(
  inherited: AppFallbackSettings,
  own: Own,
): AppFallbackSettings & Own {
  return { ...inherited, ...own, texts: { ...inherited.texts, ...own.texts } };
}
