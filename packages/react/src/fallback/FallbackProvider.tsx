import { createElement, useContext, type ReactElement, type ReactNode } from 'react';
import { FallbackContext, mergeSettings, type AppFallbackSettings } from './settings';

export interface FallbackProviderProps extends AppFallbackSettings {
  children?: ReactNode;
}

/** Sets the texts, the report link and the default fallback for the boundaries inside it. */
export function FallbackProvider({ children, ...own }: FallbackProviderProps): ReactElement {
  // Only fallbacks read this context, so a new value re-renders nothing on a healthy page.
  const settings = mergeSettings(useContext(FallbackContext), own);
  return <FallbackContext.Provider value={settings}>{children}</FallbackContext.Provider>;
}
