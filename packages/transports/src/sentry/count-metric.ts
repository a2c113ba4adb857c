import { truncate, type ErrorReport } from '@firebreak/core';
import { titleOf, traceIdOf } from '@firebreak/report';
import { optionalText } from '../values';
import type { Item } from './items';

const MAX_TITLE_LENGTH = 200;

/** An error's count as one of Sentry's metrics, the only numbers from errors that it can sum. */
export function toCountMetric(report: ErrorReport): Item {
  const { name, message } = titleOf(report);
  const facts = {
    title: truncate(`${name}: ${message}`, MAX_TITLE_LENGTH),
    category: report.category,
    group_id: report.groupId,
    'sentry.release': report.release,
    'sentry.environment': report.environment,
  };
  const attributes = Object.entries(facts).flatMap(([key, fact]) =>
    fact ? [[key, { type: 'string', value: optionalText(fact) }] as const] : [],
  );
  const metric = {
    timestamp: report.timestamp / 1000,
    // Required, even where there is no trace.
    trace_id: traceIdOf(report) ?? report.id,
    name: 'firebreak.count',
    type: 'counter',
    value: report.count,
    attributes: Object.fromEntries(attributes),
  };
  return {
    type: 'trace_metric',
    item_count: 1,
    content_type: 'application/vnd.sentry.items.trace-metric+json',
    payload: { version: 2, items: [metric] },
  };
}
