import {
  attempt,
  type Batch,
  type ErrorReport,
  type FirebreakEvent,
  type Level,
} from '@firebreak/core';
import {
  detailsOf,
  formatFrames,
  formatStacktrace,
  labelled,
  levelOf,
  describeOtherEvent,
  siteOf,
  summarize,
  titleOf,
  traceIdOf,
} from '@firebreak/report';

// One entry serves three readers. Datadog's Error Tracking wants `status`, `service` and `error.*`.
// Google Cloud's Error Reporting wants `severity`, `serviceContext` and `stack_trace`, or else
// `@type` where there is no stack. Loki wants `level`.

const GOOGLE_ERROR_TYPE =
  'type.googleapis.com/google.devtools.clouderrorreporting.v1beta1.ReportedErrorEvent';

const LEVELS: Record<Level, string> = {
  fatal: 'critical',
  error: 'error',
  warning: 'warning',
  info: 'info',
};

function heading(level: Level, message: string, epochMs: number, service: string): object {
  const name = LEVELS[level] ?? LEVELS.error;
  const time = attempt(() => new Date(epochMs).toISOString()) ?? new Date().toISOString();
  return {
    timestamp: time,
    time,
    level: name,
    status: name,
    severity: name.toUpperCase(),
    message,
    service,
  };
}

function googleFields(report: ErrorReport, stack: string, service: string): object {
  const site = siteOf(report);
  return {
    '@type': GOOGLE_ERROR_TYPE,
    stack_trace: stack,
    serviceContext: { service, version: report.release },
    context: {
      user: report.user?.id === undefined ? undefined : String(report.user.id),
      reportLocation: site && {
        filePath: site.file,
        lineNumber: site.line,
        functionName: site.function,
      },
    },
  };
}

function errorEntry(report: ErrorReport, service: string): object {
  const { exceptions, componentFrames, componentStack, ...facts } = report;
  const title = titleOf(report);
  const level = levelOf(report);
  const stack = formatStacktrace(exceptions);
  const details = detailsOf(report).flatMap(labelled);
  return {
    ...heading(level, [summarize(title), ...details].join('\n'), report.timestamp, service),
    error: { kind: title.name, message: title.message, stack, fingerprint: report.groupId },
    // Error Reporting would open an error for any entry that has these.
    ...((level === 'error' || level === 'fatal') && googleFields(report, stack, service)),
    trace_id: traceIdOf(report),
    // Without the frames, whose source lines would take a line past what log shippers keep whole.
    firebreak: {
      ...facts,
      diagnosis: exceptions[0]?.diagnosis,
      props: exceptions[0]?.props,
      componentStack: componentFrames ? formatFrames(componentFrames) : componentStack,
    },
  };
}

export function eventEntry(event: FirebreakEvent, { userAgent }: Batch, service: string): object {
  const entry =
    event.type === 'error'
      ? errorEntry(event, service)
      : {
          ...heading('info', describeOtherEvent(event), event.timestamp, service),
          firebreak: event,
        };
  return {
    ...entry,
    env: event.environment,
    version: event.release,
    http: { url: event.url, useragent: userAgent },
  };
}

export function droppedEntry({ dropped = {} }: Batch, service: string): object {
  return {
    ...heading('warning', describeOtherEvent({ type: 'dropped', dropped }), Date.now(), service),
    firebreak: { type: 'dropped', dropped },
  };
}
