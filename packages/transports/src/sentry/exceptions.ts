import type { ErrorReport, Exception, Frame, Source } from '@firebreak/core';
import { parseComponentStack, parseStack, titleOf } from '@firebreak/report';
import { withDetails } from '../details';

const MAX_FRAMES = 50;

const MECHANISMS: Partial<Record<Source, string>> = {
  boundary: 'auto.function.react.error_boundary',
  react: 'auto.function.react.error_handler',
  onerror: 'auto.browser.global_handlers.onerror',
  boot: 'auto.browser.global_handlers.onerror',
  unhandledrejection: 'auto.browser.global_handlers.onunhandledrejection',
};

interface SentryFrame {
  abs_path?: string;
  [field: string]: unknown;
}

interface SentryException {
  type: string;
  value: string;
  stacktrace?: { frames: SentryFrame[] };
  mechanism: object;
}

function toStacktrace(innermostFirst: Partial<Frame>[]): SentryException['stacktrace'] {
  const frames = innermostFirst.slice(0, MAX_FRAMES).map((frame) => ({
    // Bugsink finds maps by `filename`, GlitchTip by `abs_path`.
    filename: frame.file ?? '<anonymous>',
    abs_path: frame.file,
    function: frame.function ?? '?',
    lineno: frame.line,
    colno: frame.column,
    in_app: frame.inApp ?? true,
    pre_context: frame.context?.before,
    context_line: frame.context?.line,
    post_context: frame.context?.after,
  }));
  return frames.length > 0 ? { frames: frames.reverse() } : undefined;
}

/** Sentry maps only the stacks of exceptions, so the component stack travels as the last cause. */
function withComponentStack(report: ErrorReport): Exception[] {
  const { exceptions, componentStack, componentFrames } = report;
  const [thrown] = exceptions;
  if (!thrown || !componentStack) return exceptions;
  let parent = 0;
  exceptions.forEach((exception, index) => {
    if (exception.parent === parent && !exception.aggregated) parent = index;
  });
  const frames =
    componentFrames ?? parseComponentStack(componentStack).map((at) => ({ ...at, inApp: true }));
  const name = `React ErrorBoundary ${thrown.name}`;
  // Some backends take their title from this one.
  const message = thrown.diagnosis ?? thrown.reactError?.explanation ?? thrown.message;
  return [...exceptions, { name, message, parent, frames }];
}

function linkToParent(exception: Exception, all: Exception[]): object {
  const { parent = 0, aggregated } = exception;
  const siblings = all.filter((other) => other.aggregated && (other.parent ?? 0) === parent);
  const source = aggregated ? `errors[${siblings.indexOf(exception)}]` : 'cause';
  return { type: 'chained', parent_id: parent, source };
}

/** Sentry's order: the deepest cause first and the thrown error last. */
export function toSentryExceptions(report: ErrorReport): SentryException[] {
  const all = withComponentStack(report);
  const title = titleOf(report);
  const values = all.map((exception, index) => ({
    type: (index === 0 ? title : exception).name,
    value: index === 0 ? withDetails(title.message, report) : exception.message,
    stacktrace: toStacktrace(
      exception.frames ?? parseStack(exception.stack ?? '', exception.message),
    ),
    mechanism: {
      type: MECHANISMS[report.source] ?? 'generic',
      handled: report.handled,
      exception_id: all.length > 1 ? index : undefined,
      is_exception_group: all.some((it) => it.aggregated && it.parent === index) || undefined,
      data: exception.props,
      ...(index > 0 && linkToParent(exception, all)),
    },
  }));
  return values.reverse();
}

/** Only for scripts that a frame still points into: the relay may have mapped the rest. */
export function toDebugMeta(values: SentryException[], debugIds: ErrorReport['debugIds'] = {}) {
  const files = values.flatMap(({ stacktrace }) => stacktrace?.frames ?? []);
  const images = Object.entries(debugIds)
    .filter(([url]) => files.some((frame) => frame.abs_path === url))
    .map(([url, id]) => ({ type: 'sourcemap', code_file: url, debug_id: id }));
  return images.length > 0 ? { images } : undefined;
}
