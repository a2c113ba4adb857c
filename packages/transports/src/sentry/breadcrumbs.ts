import type { Breadcrumb, Level } from '@firebreak/core';
import { optionalText } from '../values';
import type { ErrorCrumb } from './error-trail';

/** A status of 0 is a request that got no answer. */
function requestLevel(status: unknown): Level | undefined {
  if (typeof status !== 'number') return undefined;
  if (status === 0 || status >= 500) return 'error';
  return status >= 400 ? 'warning' : undefined;
}

function toBreadcrumb(given: Breadcrumb & Partial<ErrorCrumb>): object {
  const { timestamp, category, message, level, data, eventId } = given;
  const crumb = {
    timestamp: timestamp / 1000,
    category: category === 'click' ? 'ui.click' : optionalText(category),
    message: optionalText(message),
    level,
    data,
    event_id: eventId,
  };
  if (category === 'navigation') return { ...crumb, type: category };
  if (category !== 'http') return crumb;
  const { status, ...rest } = data ?? {};
  return {
    ...crumb,
    type: category,
    // Bugsink shows only the message.
    message:
      crumb.message ??
      [rest.method, rest.url, status && `[${optionalText(status)}]`]
        .filter(Boolean)
        .map(optionalText)
        .join(' '),
    level: level ?? requestLevel(status),
    data: { ...rest, status_code: status },
  };
}

/** Oldest first. */
export function toBreadcrumbs(
  steps: Breadcrumb[] = [],
  earlierErrors: ErrorCrumb[],
): object | undefined {
  const all = [...steps];
  for (const error of earlierErrors) {
    const next = all.findIndex(({ timestamp }) => timestamp > error.timestamp);
    all.splice(next < 0 ? all.length : next, 0, error);
  }
  return all.length > 0 ? { values: all.map(toBreadcrumb) } : undefined;
}
