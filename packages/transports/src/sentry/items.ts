import {
  truncate,
  type Batch,
  type ErrorReport,
  type EventBase,
  type FeedbackEvent,
  type User,
} from '@firebreak/core';
import { levelOf, requestKey, traceIdOf, twinTags } from '@firebreak/report';
import { userAgentOf } from '../user-agent';
import { asText, optionalText } from '../values';
import { toBreadcrumbs } from './breadcrumbs';
import { cultureOf, environmentOf } from './defaults';
import type { ErrorCrumb } from './error-trail';
import { toDebugMeta, toSentryExceptions } from './exceptions';

const MAX_TAG_LENGTH = 199;
/** Sentry drops feedback of over 4,096 characters. This leaves room for the ellipsis. */
const MAX_FEEDBACK_LENGTH = 4095;

/** The kinds of data that Sentry limits and counts separately. */
export type Category = 'error' | 'feedback' | 'session' | 'trace_metric';

/** What Sentry stores as an event. */
export type Report = ErrorReport | FeedbackEvent;

/** Everything but the payload is the item's header. */
export interface Item {
  type: 'event' | 'feedback' | 'session' | 'client_report' | 'trace_metric';
  item_count?: number;
  content_type?: string;
  payload: object;
}

export interface ItemOptions {
  groupIdAsFingerprint?: boolean;
  earlierErrors: ErrorCrumb[];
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

function commonFields(event: EventBase, batch: Batch) {
  const userAgent = userAgentOf(batch);
  return {
    event_id: event.id,
    timestamp: toSeconds(event.timestamp),
    platform: 'javascript',
    transaction: optionalText(event.tags?.route),
    release: optionalText(event.release),
    environment: environmentOf(event),
    request: { url: event.url, headers: userAgent ? { 'User-Agent': userAgent } : undefined },
    user: event.user ? toUser(event.user) : undefined,
    tags: toTags({ ...event.tags }),
    // Sentry discards a context that is not an object.
    contexts: mapValues({ ...cultureOf(batch), ...event.contexts }, (value) =>
      Object(value) === value && !Array.isArray(value) ? value : { value },
    ),
    sdk: { ...batch.sdk, settings: { infer_ip: 'never' } },
  };
}

function errorTags(report: ErrorReport): object {
  const { boundary, category, component, count, pageBroken, reduced, request } = report;
  return toTags({
    boundary,
    category,
    component,
    page_broken: pageBroken,
    reduced,
    failed_request: requestKey(report),
    'failed_request.status': request?.status,
    'firebreak.count': count,
  });
}

function errorContexts(report: ErrorReport): object {
  const { id, count, source, sessionId, groupId, request, exceptions } = report;
  const traceId = traceIdOf(report);
  return {
    firebreak: { count, source, sessionId, groupId },
    // The request's title stands in the exception, in place of the client library's words.
    ...(request && { failed_request: { ...request, error: exceptions[0]?.message } }),
    // Sentry wants a span too. We start none, so this one is only a name.
    ...(traceId && { trace: { trace_id: traceId, span_id: id.slice(16) } }),
  };
}

/** By its stack, every request of an HTTP client would be one issue. */
function fingerprintOf(report: ErrorReport, byGroupId?: boolean): string[] | undefined {
  const groupId = byGroupId ? report.groupId : undefined;
  const fingerprint = report.fingerprint ?? groupId ?? requestKey(report);
  return fingerprint === undefined ? undefined : [fingerprint].flat().map(asText);
}

function errorPayload(report: ErrorReport, batch: Batch, options: ItemOptions): object {
  const common = commonFields(report, batch);
  const values = toSentryExceptions(report);
  return {
    ...common,
    level: levelOf(report),
    exception: { values },
    debug_meta: toDebugMeta(values, report.debugIds),
    breadcrumbs: toBreadcrumbs(report.breadcrumbs, options.earlierErrors),
    fingerprint: fingerprintOf(report, options.groupIdAsFingerprint),
    tags: { ...errorTags(report), ...toTags(twinTags(report)), ...common.tags },
    contexts: { ...common.contexts, ...errorContexts(report) },
    extra: report.extra,
  };
}

function feedbackPayload(event: FeedbackEvent, batch: Batch): object {
  const common = commonFields(event, batch);
  const { message, url, errorId } = event;
  const feedback = {
    message: truncate(asText(message), MAX_FEEDBACK_LENGTH),
    url,
    associated_event_id: errorId,
  };
  return { ...common, type: 'feedback', level: 'info', contexts: { ...common.contexts, feedback } };
}

export function toItem(event: Report, batch: Batch, options: ItemOptions): Item {
  return event.type === 'error'
    ? { type: 'event', payload: errorPayload(event, batch, options) }
    : { type: 'feedback', payload: feedbackPayload(event, batch) };
}
