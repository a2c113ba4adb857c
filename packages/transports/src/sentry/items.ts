import type {
  Batch,
  Breadcrumb,
  ErrorReport,
  EventBase,
  FeedbackEvent,
  FirebreakEvent,
  SessionEvent,
  User,
} from '@firebreak/core';
import { userAgentOf } from '../user-agent';
import { asText, optionalText } from '../values';
import { toDebugMeta, toSentryExceptions } from './exceptions';

const MAX_TAG_LENGTH = 199;

/** The kinds of data that Sentry limits and counts separately. */
export type Category = 'error' | 'feedback' | 'session';

export interface Item {
  type: 'event' | 'feedback' | 'session' | 'client_report';
  payload: object;
}

const toSeconds = (epochMs: number): number => epochMs / 1000;

function mapValues(record: object, convert: (value: unknown) => unknown): object {
  return Object.fromEntries(Object.entries(record).map(([key, value]) => [key, convert(value)]));
}

function toTags(tags: object): object {
  const fit = (value: unknown): string =>
    asText(value).slice(0, MAX_TAG_LENGTH).replaceAll('\n', ' ');
  const given = Object.entries(tags).filter(([, value]) => value !== undefined);
  return Object.fromEntries(given.map(([key, value]) => [fit(key), fit(value)]));
}

/** Other fields go under `data`, where an `ip_address` of "{{auto}}" means nothing. */
function toUser({ id, email, username, ...data }: User): object {
  return {
    id: optionalText(id),
    email: optionalText(email),
    username: optionalText(username),
    data: Object.keys(data).length > 0 ? data : undefined,
  };
}

function toBreadcrumb({ timestamp, category, message, level, data }: Breadcrumb): object {
  const crumb = {
    timestamp: toSeconds(timestamp),
    category: category === 'click' ? 'ui.click' : optionalText(category),
    message: optionalText(message),
    level,
    data,
  };
  if (category === 'navigation') return { ...crumb, type: category };
  if (category !== 'http') return crumb;
  const { status, ...rest } = data ?? {};
  return { ...crumb, type: category, data: { ...rest, status_code: status } };
}

function commonFields(event: EventBase, batch: Batch) {
  const userAgent = userAgentOf(batch);
  return {
    event_id: event.id,
    timestamp: toSeconds(event.timestamp),
    platform: 'javascript',
    release: optionalText(event.release),
    environment: optionalText(event.environment),
    request: { url: event.url, headers: userAgent ? { 'User-Agent': userAgent } : undefined },
    user: event.user ? toUser(event.user) : undefined,
    tags: toTags({ ...event.tags }),
    // Sentry discards a context that is not an object.
    contexts: mapValues({ ...event.contexts }, (value) =>
      Object(value) === value && !Array.isArray(value) ? value : { value },
    ),
    sdk: { ...batch.sdk, settings: { infer_ip: 'never' } },
  };
}

function errorPayload(report: ErrorReport, batch: Batch): object {
  const { count, source, sessionId, groupId, boundary, category, fingerprint } = report;
  const common = commonFields(report, batch);
  const values = toSentryExceptions(report);
  return {
    ...common,
    level: report.level,
    exception: { values },
    debug_meta: toDebugMeta(values, report.debugIds),
    breadcrumbs: report.breadcrumbs && { values: report.breadcrumbs.map(toBreadcrumb) },
    fingerprint: fingerprint && [fingerprint].flat().map(asText),
    tags: { ...toTags({ boundary, category }), ...common.tags },
    contexts: { ...common.contexts, firebreak: { count, source, sessionId, groupId } },
    extra: report.extra,
  };
}

function feedbackPayload(event: FeedbackEvent, batch: Batch): object {
  const common = commonFields(event, batch);
  const { message, url, errorId } = event;
  const feedback = { message: asText(message), url, associated_event_id: errorId };
  return { ...common, type: 'feedback', level: 'info', contexts: { ...common.contexts, feedback } };
}

function sessionPayload(event: SessionEvent, batch: Batch): object {
  const { sessionId, status, user, release, environment } = event;
  const time = new Date(event.timestamp).toISOString();
  return {
    sid: sessionId,
    did: optionalText(user?.id),
    init: status === 'started',
    started: time,
    timestamp: time,
    status: status === 'crashed' ? status : 'ok',
    errors: status === 'started' ? 0 : 1,
    attrs: {
      release: optionalText(release),
      environment: optionalText(environment),
      user_agent: userAgentOf(batch),
    },
  };
}

/** Undefined for what Sentry has no place for: recoveries, vitals, and sessions with no release. */
export function toItem(event: FirebreakEvent, batch: Batch): Item | undefined {
  if (event.type === 'error') return { type: 'event', payload: errorPayload(event, batch) };
  if (event.type === 'feedback')
    return { type: 'feedback', payload: feedbackPayload(event, batch) };
  if (event.type === 'session' && event.release) {
    return { type: 'session', payload: sessionPayload(event, batch) };
  }
  return undefined;
}
