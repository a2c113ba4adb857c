import type { Batch, ErrorReport, FirebreakEvent, Level, VitalEvent } from '@firebreak/core';
import { userAgentOf } from '../user-agent';
import { asText, optionalText } from '../values';
import { toAttributes, toDouble, type Attribute } from './attributes';
import { formatFrames, formatStacktrace, summarize } from './stacktrace';

const SEVERITIES: Record<Level, [severityNumber: number, severityText: string]> = {
  fatal: [21, 'FATAL'],
  error: [17, 'ERROR'],
  warning: [13, 'WARN'],
  info: [9, 'INFO'],
};

interface Content {
  eventName: string;
  level?: Level;
  body?: string;
  attributes: Attribute[];
}

function errorContent(report: ErrorReport): Content {
  const { exceptions, componentFrames, source, handled, count, category, boundary } = report;
  const thrown = exceptions[0]!;
  const mapped = thrown.frames?.filter((frame) => !frame.unmapped && frame.line);
  const site = mapped?.find((frame) => frame.inApp) ?? mapped?.[0];
  const conventional = {
    'exception.type': thrown.name,
    'exception.message': thrown.message,
    'exception.stacktrace': formatStacktrace(exceptions),
    'code.file.path': site?.file,
    'code.line.number': site?.line,
    'code.column.number': site?.column,
    'code.function.name': site?.function,
  };
  const own = {
    source,
    handled,
    count,
    category,
    boundary,
    group_id: report.groupId,
    component_stack: componentFrames ? formatFrames(componentFrames) : report.componentStack,
    raw_stacktrace: thrown.frames && thrown.stack,
    debug_ids: report.debugIds,
    props: thrown.props,
    fingerprint: report.fingerprint,
    breadcrumbs: report.breadcrumbs,
    extra: report.extra,
  };
  return {
    eventName: 'exception',
    level: report.level,
    body: summarize(thrown),
    attributes: [...toAttributes(conventional), ...toAttributes(own, 'firebreak.')],
  };
}

function vitalContent(vital: VitalEvent): Content {
  const eventName = 'browser.web_vital';
  const { name, metricId: id, rating, navigationType: navigation_type } = vital;
  const attributes = [
    ...toAttributes({ name: name.toLowerCase(), id, rating, navigation_type }, `${eventName}.`),
    { key: `${eventName}.value`, value: toDouble(vital.value) },
    { key: `${eventName}.delta`, value: toDouble(vital.delta) },
  ];
  return { eventName, attributes };
}

/** For what has no convention: the event `firebreak.NAME`, with attributes under that name. */
function ownContent(name: string, fields: object, body?: string): Content {
  const eventName = `firebreak.${name}`;
  return { eventName, body, attributes: toAttributes(fields, `${eventName}.`) };
}

function contentOf(event: FirebreakEvent): Content | undefined {
  switch (event.type) {
    case 'error':
      return errorContent(event);
    case 'vital':
      return vitalContent(event);
    case 'session':
      return ownContent('session', { status: event.status });
    case 'feedback':
      return ownContent('feedback', { error_id: event.errorId }, asText(event.message));
    case 'recovery': {
      const { errorId: error_id, durationMs: duration_ms, outcome, via, attempts } = event;
      const { boundary } = event;
      return ownContent('recovery', { error_id, outcome, via, attempts, duration_ms, boundary });
    }
  }
}

/** Nanoseconds since 1970 don't fit in a double. */
const toNanos = (epochMs: number): string => `${Math.round(epochMs)}000000`;

function toRecord({ eventName, level = 'info', body, attributes }: Content, epochMs: number) {
  const [severityNumber, severityText] = SEVERITIES[level] ?? SEVERITIES.error;
  return {
    timeUnixNano: toNanos(epochMs),
    observedTimeUnixNano: toNanos(Date.now()),
    severityNumber,
    severityText,
    eventName,
    body: body === undefined ? undefined : { stringValue: body },
    attributes,
  };
}

/** Undefined for a type that this release doesn't know. */
export function eventRecord(event: FirebreakEvent, batch: Batch): object | undefined {
  const content = contentOf(event);
  if (!content) return undefined;
  const { id, email, username, ...user } = event.user ?? {};
  const common = {
    'log.record.uid': event.id,
    'session.id': event.sessionId,
    'url.full': event.url,
    'user_agent.original': userAgentOf(batch),
    'user.id': optionalText(id),
    'user.email': optionalText(email),
    'user.name': optionalText(username),
  };
  content.attributes.push(
    ...toAttributes(common),
    ...toAttributes(user, 'firebreak.user.'),
    ...toAttributes(event.tags, 'firebreak.tag.'),
    ...toAttributes(event.contexts, 'firebreak.context.'),
  );
  return toRecord(content, event.timestamp);
}

export function droppedRecord(dropped: Record<string, number>, epochMs: number): object {
  return toRecord({ ...ownContent('dropped', dropped), level: 'warning' }, epochMs);
}
