import type { ErrorReport, Level } from '@firebreak/core';
import {
  formatFrames,
  formatStacktrace,
  levelOf,
  requestKey,
  siteOf,
  summarize,
  titleOf,
  traceIdOf,
} from '@firebreak/report';
import { withDetails } from '../details';
import { toAttributes, type Attribute } from './attributes';

/** The part of a log record that depends on the event's type. */
export interface Content {
  eventName: string;
  level?: Level;
  body: string;
  traceId?: string;
  attributes: Attribute[];
}

function conventionalAttributes(report: ErrorReport): Attribute[] {
  const { exceptions, request } = report;
  const mapped = exceptions[0]!.frames?.filter((frame) => !frame.unmapped && frame.line);
  const own = siteOf(report);
  const site = own?.line && !own.unmapped ? own : mapped?.[0];
  return toAttributes({
    'code.file.path': site?.file,
    'code.line.number': site?.line,
    'code.column.number': site?.column,
    'code.function.name': site?.function,
    'http.request.method': request?.method,
    'http.response.status_code': request?.status,
  });
}

function ownAttributes(report: ErrorReport, count: number): Attribute[] {
  const { exceptions, componentFrames, source, handled, category, boundary, reduced } = report;
  const thrown = exceptions[0]!;
  const own = {
    source,
    handled,
    count,
    category,
    boundary,
    reduced,
    diagnosis: thrown.diagnosis,
    hint: report.hint,
    component: report.component,
    inputs: report.inputs,
    page_broken: report.pageBroken,
    'request.url': report.request?.url,
    'request.key': requestKey(report),
    group_id: report.groupId,
    component_stack: componentFrames ? formatFrames(componentFrames) : report.componentStack,
    raw_stacktrace: thrown.frames && thrown.stack,
    debug_ids: report.debugIds,
    props: thrown.props,
    fingerprint: report.fingerprint,
    breadcrumbs: report.breadcrumbs,
    extra: report.extra,
  };
  return toAttributes(own, 'firebreak.');
}

/**
 * `counted` occurrences went before in a reduced form. With no more than those, this is no new error.
 * With more, it has them all, so that the largest count of a `log.record.uid` is always the true one.
 */
export function errorContent(report: ErrorReport, counted: number): Content {
  const title = titleOf(report);
  const isDetails = counted > 0 && report.count <= counted;
  const count = isDetails ? 0 : report.count;
  const eventName = isDetails ? 'firebreak.details' : 'exception';
  const stacktrace = formatStacktrace(report.exceptions);
  return {
    eventName,
    level: isDetails ? 'info' : levelOf(report),
    body: withDetails(summarize(title), report),
    traceId: traceIdOf(report),
    attributes: [
      ...toAttributes({ type: title.name, message: title.message, stacktrace }, `${eventName}.`),
      ...conventionalAttributes(report),
      ...ownAttributes(report, count),
    ],
  };
}
