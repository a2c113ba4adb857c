import type { Batch, FirebreakEvent, Level, VitalEvent } from '@firebreak/core';
import { describeOtherEvent, twinTags } from '@firebreak/report';
import { userAgentOf } from '../user-agent';
import { optionalText } from '../values';
import { toAttributes, toDouble, type AnyValue, type Attribute } from './attributes';
import { errorContent, type Content } from './error-content';

export interface LogRecord {
  timeUnixNano: string;
  observedTimeUnixNano: string;
  severityNumber: number;
  severityText: string;
  eventName: string;
  body: AnyValue;
  traceId?: string;
  attributes: Attribute[];
}

const SEVERITIES: Record<Level, [severityNumber: number, severityText: string]> = {
  fatal: [21, 'FATAL'],
  error: [17, 'ERROR'],
  warning: [13, 'WARN'],
  info: [9, 'INFO'],
};

function vitalContent(vital: VitalEvent): Content {
  const eventName = 'browser.web_vital';
  const { name, metricId: id, rating, navigationType: navigation_type } = vital;
  const attributes = [
    ...toAttributes({ name: name.toLowerCase(), id, rating, navigation_type }, `${eventName}.`),
    { key: `${eventName}.value`, value: toDouble(vital.value) },
    { key: `${eventName}.delta`, value: toDouble(vital.delta) },
  ];
  return { eventName, body: describeOtherEvent(vital), attributes };
}

/** For what has no convention: the event `firebreak.NAME`, with attributes under that name. */
function ownContent(name: string, fields: object, body: string): Content {
  const eventName = `firebreak.${name}`;
  return { eventName, body, attributes: toAttributes(fields, `${eventName}.`) };
}

function contentOf(event: FirebreakEvent, counted: number): Content | undefined {
  switch (event.type) {
    case 'error':
      return errorContent(event, counted);
    case 'vital':
      return vitalContent(event);
    case 'session':
      return ownContent(
        'session',
        { status: event.status, page_broken: event.pageBroken },
        describeOtherEvent(event),
      );
    case 'feedback':
      return ownContent('feedback', { error_id: event.errorId }, describeOtherEvent(event));
    case 'recovery': {
      const { errorId: error_id, durationMs: duration_ms, outcome, via, attempts } = event;
      const { boundary } = event;
      return ownContent(
        'recovery',
        { error_id, outcome, via, attempts, duration_ms, boundary },
        describeOtherEvent(event),
      );
    }
  }
}

/** Nanoseconds since 1970 don't fit in a double. */
const toNanos = (epochMs: number): string => `${BigInt(Math.round(epochMs))}000000`;

function toRecord(
  { eventName, level = 'info', body, traceId, attributes }: Content,
  epochMs: number,
): LogRecord {
  const [severityNumber, severityText] = SEVERITIES[level] ?? SEVERITIES.error;
  return {
    timeUnixNano: toNanos(epochMs),
    observedTimeUnixNano: toNanos(Date.now()),
    severityNumber,
    severityText,
    eventName,
    body: { stringValue: body },
    traceId,
    // Many viewers and stores don't know the record's own field for the name yet.
    attributes: [...attributes, ...toAttributes({ 'event.name': eventName })],
  };
}

/** Undefined for a type that this release doesn't know. */
export function eventRecord(
  event: FirebreakEvent,
  batch: Batch,
  counted: number,
): LogRecord | undefined {
  const content = contentOf(event, counted);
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
  const tags = { ...(event.type === 'error' && twinTags(event)), ...event.tags };
  content.attributes.push(
    ...toAttributes(common),
    ...toAttributes(user, 'firebreak.user.'),
    ...toAttributes(tags, 'firebreak.tag.'),
    ...toAttributes(event.contexts, 'firebreak.context.'),
  );
  return toRecord(content, event.timestamp);
}

export function droppedRecord(dropped: Record<string, number>, epochMs: number): LogRecord {
  return toRecord(
    {
      ...ownContent('dropped', dropped, describeOtherEvent({ type: 'dropped', dropped })),
      level: 'warning',
    },
    epochMs,
  );
}
