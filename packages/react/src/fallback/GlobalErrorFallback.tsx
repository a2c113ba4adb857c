import { createElement, type ReactElement } from 'react';
import { DefaultErrorFallback, type DefaultErrorFallbackProps } from './DefaultErrorFallback';
import { usePageBroken } from './usePageBroken';

/** Leaves room for the default margin of <body>, which would make the page scroll. */
const PAGE_HEIGHT = 'calc(100vh - 16px)';

/** The fallback for an app's outermost boundary: it fills the page and offers "Reload". */
export function GlobalErrorFallback(props: DefaultErrorFallbackProps): ReactElement {
  // The layout that set the app's font may be what crashed.
  return (
    <div ref={usePageBroken(props)} style={{ font: '1.125rem/1.5 system-ui, sans-serif' }}>
      <DefaultErrorFallback minHeight={PAGE_HEIGHT} showReload {...props} />
    </div>
  );
}
