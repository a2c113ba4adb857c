import * as React from 'react';
import type { RefCallback } from 'react';
import { useNearestBoundary } from '../boundary/context';
import type { FallbackProps } from '../boundary/types';
import { report } from '../report';

/**
 * A ref that has the error's report say that the page was replaced. A ref is set before a boundary
 * reports, as a layout effect is, but draws no warning on a server.
 */
export function usePageBroken(props: Partial<FallbackProps>): RefCallback<HTMLElement> {
  const failure = useNearestBoundary()?.state.failure;
  const reported = React.useRef<unknown>(undefined);
  const { error } = props;

  return (element) => {
    if (!element) return;
    if (failure) failure.pageBroken = true;
    // Under a router or another library's boundary, this joins the report that they make.
    else if (error !== undefined && error !== reported.current) {
      reported.current = error;
      report(error, {}, { via: 'page', source: 'react', pageBroken: true });
    }
  };
}
