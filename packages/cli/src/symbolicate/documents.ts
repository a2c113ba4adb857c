import type { FirebreakEvent } from '@firebreak/core';
import { InputError } from './input-error';
import type { Line } from './paste/line';

/** Keys that only Firebreak's JSON is likely to have, as opposed to a logger's. */
const OUR_KEYS = /"(?:events|exceptions)"\s*:/;
const EVENT_TYPES = ['error', 'recovery', 'vital', 'session', 'feedback'];
const JSON_START = /\{\s*"|\[\s*\{/;

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const invalidJson = (what: string, error: unknown): InputError =>
  new InputError(`${what} is not valid JSON: ${(error as Error).message}`);

function isOurs(value: unknown): boolean {
  if (Array.isArray(value)) return value.some(isOurs);
  if (!isRecord(value)) return false;
  if (Array.isArray(value.events) || Array.isArray(value.exceptions)) return true;
  return value.type !== 'error' && EVENT_TYPES.includes(value.type as string);
}

/** Parses the JSON in a text, whatever stands before and after it. Throws if it is broken. */
function parseWithin(text: string): unknown {
  const end = Math.max(text.lastIndexOf('}'), text.lastIndexOf(']')) + 1;
  const start = Math.max(text.search(JSON_START), 0);
  return JSON.parse(text.slice(start, end > start ? end : undefined));
}

/** Whether a document, or everything in a list, is a batch or some kind of event. */
export function isEventData(value: unknown): boolean {
  if (Array.isArray(value)) return value.every(isEventData);
  return isOurs(value) || (isRecord(value) && typeof value.type === 'string' && 'id' in value);
}

/** Parses a whole text as one JSON value, or else as one on each line. */
export function parseStrictly(text: string): unknown[] {
  try {
    return [JSON.parse(text)];
  } catch (wholeError) {
    const documents: unknown[] = [];
    for (const [index, line] of text.split('\n').entries()) {
      try {
        // Files that were joined together carry a byte-order mark each, which `trim` removes.
        if (line.trim()) documents.push(JSON.parse(line.trim()));
      } catch (lineError) {
        throw documents.length > 0
          ? invalidJson(`Line ${index + 1}`, lineError)
          : invalidJson('It', wholeError);
      }
    }
    return documents;
  }
}

/** The one document that spans several lines, or the error that says why there is none. */
function findSpanning(lines: Line[]): { documents: unknown[]; outside: Line[]; error?: unknown } {
  const first = lines.findIndex(({ text }) => /\{|\[\s*$/.test(text));
  const last = lines.findLastIndex(({ text }) => /[}\]]\s*$/.test(text));
  try {
    const span = lines.slice(first, last + 1).map(({ text }) => text);
    const value = parseWithin(span.join('\n'));
    const outside = [...lines.slice(0, first), ...lines.slice(last + 1)];
    return isOurs(value) ? { documents: [value], outside } : { documents: [], outside: lines };
  } catch (error) {
    return { documents: [], outside: lines, error };
  }
}

/** Finds batches and events among other text, such as a log's. `rest` is that other text. */
export function findDocuments(lines: Line[]): { documents: unknown[]; rest: Line[] } {
  if (!lines.some(({ text }) => OUR_KEYS.test(text))) return { documents: [], rest: lines };
  const { documents, outside, error: wholeError } = findSpanning(lines);
  const rest: Line[] = [];
  for (const line of outside) {
    try {
      const mayBeJson = JSON_START.test(line.text) || OUR_KEYS.test(line.text);
      const value = mayBeJson ? parseWithin(line.text) : undefined;
      if (isOurs(value)) documents.push(value);
      else rest.push(line);
    } catch (lineError) {
      if (OUR_KEYS.test(line.text)) {
        const isOwnLine = documents.length > 0 || !wholeError;
        throw isOwnLine
          ? invalidJson(`Line ${line.number}`, lineError)
          : invalidJson('It', wholeError);
      }
      rest.push(line);
    }
  }
  return { documents, rest };
}

/** Returns a document with each of its events replaced, and the rest as it was. */
export async function mapEvents(
  document: unknown,
  replace: (event: FirebreakEvent) => Promise<FirebreakEvent>,
): Promise<unknown> {
  if (Array.isArray(document)) {
    const items: unknown[] = [];
    for (const item of document) items.push(await mapEvents(item, replace));
    return items;
  }
  if (isRecord(document) && Array.isArray(document.events)) {
    if (document.version !== undefined && document.version !== 1) {
      throw new InputError(
        `It has a batch of version ${JSON.stringify(document.version)}, and this release reads version 1.`,
      );
    }
    return { ...document, events: await mapEvents(document.events, replace) };
  }
  if (!isRecord(document) || typeof document.type !== 'string') {
    throw new InputError(
      'It has JSON that is neither a batch (with "events") nor an event (with "type").',
    );
  }
  if (document.type === 'error' && !Array.isArray(document.exceptions)) {
    throw new InputError('It has an error event without a list of "exceptions".');
  }
  return replace(document as unknown as FirebreakEvent);
}
