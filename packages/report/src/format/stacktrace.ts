import type { Exception, Frame } from '@firebreak/core';

export const summarize = ({ name, message }: Exception): string =>
  message ? `${name}: ${message}` : name;

/** In V8's layout, which log backends know how to read. */
export function formatFrames(frames: Frame[]): string {
  const lines = frames.map(({ function: name, file = '<anonymous>', line, column }) => {
    const location = [file, line, column].filter((part) => part !== undefined).join(':');
    return `\n    at ${name ? `${name} (${location})` : location}`;
  });
  return lines.join('');
}

function formatException(exception: Exception): string {
  const { name, stack, frames } = exception;
  const summary = summarize(exception);
  if (frames?.length) return summary + formatFrames(frames);
  if (!stack) return summary;
  // Only V8 starts a stack with the message.
  return stack.startsWith(`${name}:`) || stack.includes('\n    at ')
    ? stack
    : `${summary}\n${stack}`;
}

/** The conventions have no attribute for causes, so they follow in the text, as they do in Java. */
export function formatStacktrace(exceptions: Exception[]): string {
  const label = ({ aggregated }: Exception): string =>
    aggregated ? '\nAggregated: ' : '\nCaused by: ';
  return exceptions
    .map((exception, index) => (index > 0 ? label(exception) : '') + formatException(exception))
    .join('');
}
