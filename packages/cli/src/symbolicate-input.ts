import { stripVTControlCharacters } from 'node:util';
import { newId, parseStack, type ErrorReport, type FirebreakEvent } from '@firebreak/core';

/** Input that cannot be read. The message says why. */
export class InputError extends Error {}

/** What was read, in the shape that `--json` gives back. */
export interface Input {
  /** Each JSON value of the input: a batch, an event or a list of them. */
  documents: unknown[];
  isLineDelimited: boolean;
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Decodes by byte-order mark, or by the zero bytes of UTF-16 that was saved without one. */
function decode(bytes: Uint8Array): string {
  const [first, second] = bytes;
  const isLittleEndian = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  const encoding = isLittleEndian ? 'utf-16le' : isBigEndian ? 'utf-16be' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch {
    throw new InputError(`It is not valid ${encoding.toUpperCase()}. Save it as UTF-8 or UTF-16.`);
  }
}

function parseJson(text: string): Input {
  try {
    return { documents: [JSON.parse(text)], isLineDelimited: false };
  } catch (wholeError) {
    const documents: unknown[] = [];
    for (const [index, line] of text.split('\n').entries()) {
      try {
        // Files that were joined together carry a byte-order mark each, which `trim` removes.
        if (line.trim()) documents.push(JSON.parse(line.trim()));
      } catch (lineError) {
        const [what, error] =
          documents.length > 0 ? [`Line ${index + 1}`, lineError] : ['It', wholeError];
        throw new InputError(`${what} is not valid JSON: ${(error as Error).message}`);
      }
    }
    return { documents, isLineDelimited: true };
  }
}

/** Consoles and issue trackers change a stack's spacing and put their own text around it. */
function restoreFrameLine(line: string): string {
  const text = line.replaceAll('\u00a0', ' ').trim();
  if (/^at .*(?:\)|:\d+)$/.test(text)) return `    ${text}`;
  // Chrome's console repeats the stack below it as `name @ file:line`, with no columns to map.
  if (/^\S.{0,200}? @ \S+:\d+$/.test(text)) return '';
  // Firefox's console prints `name url:line:column`, and Safari's `name (file:line:column)`.
  const expanded = /^(?:(\S+) )?([a-z][\w+.-]*:\/\/\S+:\d+)$|^(\S+) \((\S+:\d+:\d+)\)$/.exec(text);
  return expanded ? `${expanded[1] ?? expanded[3] ?? ''}@${expanded[2] ?? expanded[4]}` : text;
}

function toEvent({ header, frames }: { header: string[]; frames: string[] }): ErrorReport {
  const title = header
    .join('\n')
    .replace(/^(?:\S+:\d+ |\[Error\] )?(?:Uncaught (?:\(in promise\) )?)?/, '');
  const [, name = 'Error', message = title] = /^([\w$.]+): ([^]*)$/.exec(title) ?? [];
  return {
    id: newId(),
    type: 'error',
    timestamp: Date.now(),
    sessionId: newId(),
    level: 'error',
    source: 'manual',
    handled: false,
    count: 1,
    exceptions: [{ name, message, stack: frames.join('\n') }],
  };
}

/** One event for each run of frames, titled by the lines above it. */
function parsePastedStacks(text: string): Input {
  const stacks: { header: string[]; frames: string[] }[] = [];
  let header: string[] = [];
  for (const line of stripVTControlCharacters(text).split('\n').map(restoreFrameLine)) {
    if (!line) continue;
    const [frame] = parseStack(line);
    const isFrame =
      frame && (frame.line !== undefined || /^ {4}at |@(?:\[native code\])?$/.test(line));
    if (!isFrame) header.push(line);
    else if (header.length === 0 && stacks.length > 0) stacks.at(-1)?.frames.push(line);
    else {
      stacks.push({ header, frames: [line] });
      header = [];
    }
  }
  if (stacks.length === 0) {
    throw new InputError(
      'It is neither JSON nor a stack with lines such as "at f (app.js:1:234)".',
    );
  }
  return { documents: stacks.map(toEvent), isLineDelimited: stacks.length > 1 };
}

export function readInput(bytes: Uint8Array): Input {
  // Without the fences of a Markdown code block.
  const text = decode(bytes).replace(/^```.*$/gm, '');
  if (!text.trim()) throw new InputError('It is empty.');
  // A stack copied out of a JSON log, with its quotes and escaped line breaks.
  if (/^\s*".*"\s*$/.test(text)) return parsePastedStacks(String(parseJson(text).documents[0]));
  // A log line such as "[Error] TypeError: …" also starts with a bracket.
  return /^\s*(?:\{|\[\s*[{\]])/.test(text) ? parseJson(text.trimEnd()) : parsePastedStacks(text);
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
