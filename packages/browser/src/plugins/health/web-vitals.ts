import type { EventInput, Plugin, PluginClient, PluginHost } from '@firebreak/core';
import { onCLS, onFCP, onINP, onLCP, onTTFB, type MetricType } from 'web-vitals';
import { isPage } from '../../environment';
import { listen } from '../../listen';
import { createVisits, type Visit } from './visits';

/** An entry's time is rounded, and may fall just before that of the event which it measures. */
const ROUNDING_MS = 1;

const timeOf = ({ name, entries }: MetricType): number | undefined =>
  (name === 'CLS' ? entries[entries.length - 1] : entries[0])?.startTime;

/** Sends LCP, INP, CLS, FCP and TTFB as `vital` events, each for the page that it measured. */
export function webVitals(): Plugin {
  return (given) => {
    if (!isPage()) return;
    const client = given as PluginClient;
    const loadedUrl = performance.getEntriesByType?.('navigation')[0]?.name ?? location.href;
    let visits = createVisits(loadedUrl);
    let host: PluginHost | undefined;
    let lastTouched: Visit | undefined;
    let isActive = true;

    function noteRoute(visit = visits.look(performance.now())): void {
      visit.route = host?.describePage().tags?.route;
    }

    function noteInteraction({ timeStamp }: Event): void {
      const visit = visits.look(timeStamp - ROUNDING_MS);
      // Once for each visit, or measuring would slow every key press.
      if (visit !== lastTouched) noteRoute(visit);
      lastTouched = visit;
    }

    /** Loading belongs to the page that was loaded; a slow click or a shift, to where it happened. */
    function visitOf(metric: MetricType): Visit {
      const time = /INP|CLS/.test(metric.name) ? timeOf(metric) : undefined;
      return time ? visits.at(time) : visits.landing;
    }

    function report(metric: MetricType): void {
      if (!isActive) return;
      const { name, value, delta, id: metricId, rating, navigationType } = metric;
      noteRoute();
      const visit = visitOf(metric);
      client.withHost(({ describePage }) => {
        const ofPage = { url: visit.url, tags: { ...describePage().tags, route: visit.route } };
        const vital = { type: 'vital', name, value, delta, metricId, rating, navigationType };
        client.captureEvent({ ...vital, ofPage } as EventInput);
      });
    }

    client.withHost((arrived) => {
      host = arrived;
      queueMicrotask(() => isActive && noteRoute());
    });
    const stops = [
      listen(['pointerdown', 'keydown'], noteInteraction),
      listen(['pageshow'], ({ persisted }: PageTransitionEvent) => {
        if (!persisted) return;
        visits = createVisits(location.href);
        noteRoute();
      }),
    ];
    onCLS((shift) => isActive && noteRoute(visits.look(timeOf(shift) ?? performance.now())), {
      reportAllChanges: true,
    });
    for (const observe of [onLCP, onINP, onCLS, onFCP, onTTFB]) observe(report);
    // web-vitals has no way to stop observing.
    return () => {
      isActive = false;
      for (const stop of stops) stop();
    };
  };
}
