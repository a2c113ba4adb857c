import {
  createElement,
  useContext,
  type ComponentType,
  type ReactElement,
  type ReactNode,
} from 'react';
import { AppFallbackContext } from '../boundary/Fallback';
import type { FallbackProps } from '../boundary/types';
import { DefaultErrorFallback } from './DefaultErrorFallback';
import { SettingsContext, useSettings, type FallbackSettings } from './settings';

export interface FallbackProviderProps extends FallbackSettings {
  /** Shown by every boundary that has no fallback of its own. */
  FallbackComponent?: ComponentType<FallbackProps>;
  children?: ReactNode;
}

/** Sets the texts, the report link and the default fallback for the boundaries inside it. */
export function FallbackProvider(props: FallbackProviderProps): ReactElement {
  const { FallbackComponent, children, ...own } = props;
  const inherited = useContext(AppFallbackContext);
  // Only fallbacks read these contexts, so a new value re-renders nothing on a healthy page.
  return (
    <AppFallbackContext.Provider value={FallbackComponent ?? inherited ?? DefaultErrorFallback}>
      <SettingsContext.Provider value={useSettings(own)}>{children}</SettingsContext.Provider>
    </AppFallbackContext.Provider>
  );
}
