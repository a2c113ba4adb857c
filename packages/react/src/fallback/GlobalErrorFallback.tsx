import { createElement, type ReactElement } from 'react';
import { DefaultErrorFallback, type DefaultErrorFallbackProps } from './DefaultErrorFallback';

/** The fallback for an app's outermost boundary: it fills the page and offers "Reload". */
export function GlobalErrorFallback(props: DefaultErrorFallbackProps): ReactElement {
  // The 16px leaves room for the default margin of <body>, which would make the page scroll.
  return <DefaultErrorFallback minHeight="calc(100vh - 16px)" showReload {...props} />;
}
