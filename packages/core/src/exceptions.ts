import { attempt } from './attempt';
import type { Exception } from './events';
import { isObject, MAX_TEXT, read, snapshot, truncate } from './snapshot';

const MAX_EXCEPTIONS = 10;

/** What describes a value with no message. Responses and DOM events inherit these. */
const TELLING_KEYS = ['status', 'statusText', 'code', 'reason', 'error', 'url', 'type', 'target'];
const EXCEPTION_KEYS = /^(name|message|stack|cause|errors)$/;
/** HTTP clients hang the request, body included, on their errors; React hangs props on nodes. */
const PRIVATE_KEYS = /^(config$|request$|__)/;

function readText(value: unknown, key: string): string | undefined {
  const text = read(value, key);
  return typeof text === 'string' ? text : undefined;
}

function readProps(value: object, limit: number): Record<string, unknown> | undefined {
  let props: Record<string, unknown> | undefined;
  for (const key of [...TELLING_KEYS, ...(attempt(() => Object.keys(value)) ?? [])]) {
    const prop = EXCEPTION_KEYS.test(key) ? undefined : read(value, key);
    if (prop !== undefined) (props ??= {})[key] = prop;
  }
  return props && snapshot(props, limit, PRIVATE_KEYS);
}

/** Other values stay out of the message, where masking by key could not find them. */
function describe(props: Record<string, unknown> = {}): string {
  const telling = TELLING_KEYS.map((key) => props[key]).filter((prop) => prop && !isObject(prop));
  return telling.slice(0, 3).join(' ') || `Thrown with keys: ${Object.keys(props).join(', ')}`;
}

function toException(value: unknown, limit: number): Exception {
  if (!isObject(value)) return { name: 'Error', message: truncate(String(value), limit) };
  const props = readProps(value, limit);
  const fullMessage = readText(value, 'message') ?? describe(props);
  const message = truncate(fullMessage, limit);
  const stack = readText(value, 'stack');
  return {
    name: truncate(
      readText(value, 'name') || readText(read(value, 'constructor'), 'name') || 'Error',
      200,
    ),
    message,
    // V8 opens the stack with the message, and a huge one would push the frames past the limit.
    stack:
      stack &&
      truncate(
        message === fullMessage ? stack : stack.replace(fullMessage, () => message),
        2 * limit,
      ),
    props,
  };
}

/** Describes any thrown value, then its causes and aggregated errors, breadth first. */
export function toExceptions(thrown: unknown): [Exception, ...Exception[]] {
  const values = [thrown];
  const exceptions: [Exception, ...Exception[]] = [toException(thrown, MAX_TEXT)];

  function link(value: unknown, parent: number, aggregated?: boolean): void {
    if (value == null || values.length >= MAX_EXCEPTIONS || values.includes(value)) return;
    values.push(value);
    exceptions.push({ ...toException(value, MAX_TEXT / 4), parent, aggregated });
  }

  for (const [index, value] of values.entries()) {
    link(read(value, 'cause'), index);
    attempt(() =>
      (value as Partial<AggregateError> | null)?.errors
        ?.slice(0, MAX_EXCEPTIONS)
        .forEach((error) => link(error, index, true)),
    );
  }
  return exceptions;
}
