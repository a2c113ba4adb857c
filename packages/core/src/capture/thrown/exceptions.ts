import type { Exception } from '../../model';
import { attempt, copyText, isObject, MAX_TEXT, read, snapshot, truncate } from '../../support';
import { describeFailedLoad } from './dom-events';

const MAX_EXCEPTIONS = 10;
const MAX_NAME = 200;

/** Kept even when they are inherited or not enumerable. */
const CODE_KEYS = ['status', 'code', 'response', 'data'];
/** What describes a value with no message. Responses and DOM events inherit these. */
const TELLING_KEYS = ['status', 'statusText', 'code', 'reason', 'error', 'url', 'type', 'target'];

/** Whether the exception itself, or one linked to it, shows this property. */
function isShown(key: string, prop: unknown): boolean {
  if (key === 'errors') return Array.isArray(prop);
  return key === 'cause' || (typeof prop === 'string' && /^(name|message|stack)$/.test(key));
}

function readText(value: unknown, key: string): string | undefined {
  const text = read(value, key);
  return typeof text === 'string' ? text : undefined;
}

function readProps(
  value: object,
  knownKeys: string[],
  limit: number,
): Record<string, unknown> | undefined {
  let props: Record<string, unknown> | undefined;
  for (const key of knownKeys.concat(attempt(() => Object.keys(value)) ?? [])) {
    const prop = read(value, key);
    if (prop === undefined || isShown(key, prop)) continue;
    props ??= {};
    props[key] = prop;
  }
  return props && snapshot(props, limit, true);
}

/** Other values stay out of the message, where masking by key could not find them. */
function describe(props: Record<string, unknown> = {}): string {
  const telling = TELLING_KEYS.map((key) => props[key]).filter((prop) => prop && !isObject(prop));
  return telling.slice(0, 3).join(' ') || `Thrown with keys: ${Object.keys(props).join(', ')}`;
}

function toException(value: unknown, limit: number): Exception {
  if (!isObject(value)) return { name: 'Error', message: copyText(String(value), limit) };
  const ownMessage = readText(value, 'message');
  const failedLoad = !ownMessage && attempt(() => describeFailedLoad(value));
  if (failedLoad) return toException(failedLoad, limit);
  const props = readProps(value, ownMessage === undefined ? TELLING_KEYS : CODE_KEYS, limit);
  const fullMessage = ownMessage ?? describe(props);
  const message = copyText(fullMessage, limit);
  const name = readText(value, 'name') || readText(read(value, 'constructor'), 'name') || 'Error';
  let stack = readText(value, 'stack');
  // V8 opens the stack with the message, and a huge one would push the frames past the limit.
  if (message !== fullMessage) stack = stack?.replace(fullMessage, () => message);
  return {
    name: truncate(name, MAX_NAME),
    message,
    stack: stack && truncate(stack, 2 * limit),
    props,
  };
}

/** The causes and aggregated errors of `thrown`, breadth first. */
function linkedExceptions(thrown: unknown): Exception[] {
  const values = [thrown];
  const linked: Exception[] = [];

  function link(value: unknown, parent: number, aggregated?: boolean): void {
    if (value == null || values.length >= MAX_EXCEPTIONS || values.includes(value)) return;
    values.push(value);
    linked.push({ ...toException(value, MAX_TEXT / 4), parent, aggregated });
  }

  for (let index = 0; index < values.length; index++) {
    const errors = read(values[index], 'errors') as unknown[] | undefined;
    link(read(values[index], 'cause'), index);
    attempt(() => errors?.slice(0, MAX_EXCEPTIONS).forEach((error) => link(error, index, true)));
  }
  return linked;
}

/** Describes any thrown value, and then what is linked to it. */
export function toExceptions(thrown: unknown): [Exception, ...Exception[]] {
  const first = toException(thrown, MAX_TEXT);
  const hasLinks = (read(thrown, 'cause') ?? read(thrown, 'errors')) !== undefined;
  return hasLinks ? [first, ...linkedExceptions(thrown)] : [first];
}
