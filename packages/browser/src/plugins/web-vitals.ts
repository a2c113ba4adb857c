import type { Plugin } from '@firebreak/core';
import { onCLS, onFCP, onINP, onLCP, onTTFB, type MetricType } from 'web-vitals';
import { isPage } from '../environment';

/** Sends LCP, INP, CLS, FCP and TTFB as `vital` events. */
export function webVitals(): Plugin {
  return (client) => {
    if (!isPage()) return;
    let isActive = true;

    function report({ name, value, delta, id, rating, navigationType }: MetricType): void {
      if (!isActive) return;
      client.captureEvent({
        type: 'vital',
        name,
        value,
        delta,
        metricId: id,
        rating,
        navigationType,
      });
    }

    for (const observe of [onLCP, onINP, onCLS, onFCP, onTTFB]) observe(report);
    // web-vitals has no way to stop observing.
    return () => (isActive = false);
  };
}
