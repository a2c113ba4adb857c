import { stripVTControlCharacters } from 'node:util';
import { newId, type ErrorReport, type Exception } from '@firebreak/core';
import { findDocuments, isEventData, parseStrictly } from './documents';
import { InputError } from './input-error';
import { readPaste } from './paste';
import { stripGutters } from './paste/gutters';
import type { Line } from './paste/line';

export interface Input {
  /** Each JSON value of the input, as `--json` gives it back: a batch, an event or a list. */
  documents: unknown[];
  /** What could not be read, where the rest could. */
  problems: string[];
}

/** Not Jira's `{code}`, nor a log line such as "[Error] TypeError: …". */
const STARTS_AS_JSON = /^\s*(?:\{\s*(?:["}]|$)|\[\s*[{\]])/;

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

/** Consoles, chats and editors change a text's spaces, and add invisible ones. */
function toLines(text: string): Line[] {
  return stripVTControlCharacters(text)
    .replace(/[\u00a0\u2007\u202f]/g, ' ')
    .replace(/[\u00ad\u200b\u200e\u2060\ufeff]/g, '')
    .split('\n')
    .map((line, index) => ({ number: index + 1, text: line }));
}

function toEvent(exception: Exception): ErrorReport {
  return {
    id: newId(),
    type: 'error',
    timestamp: Date.now(),
    sessionId: newId(),
    level: 'error',
    source: 'manual',
    handled: false,
    count: 1,
    exceptions: [exception],
  };
}

/** The documents of a text that is nothing but JSON, or else why it is not. */
function tryStrictly(text: string): unknown[] | InputError | undefined {
  try {
    return STARTS_AS_JSON.test(text) ? parseStrictly(text.trimEnd()) : undefined;
  } catch (error) {
    return error as InputError;
  }
}

const isBrokenJson = ({ text }: Line): boolean =>
  text.startsWith('{') && !text.trimEnd().endsWith('}');

export function readInput(bytes: Uint8Array): Input {
  // Without the lines that open and close a code block.
  const text = decode(bytes).replace(/^(?:```\w*|\{(?:code|noformat)[^{}\n]*\})[ \t]*$/gm, '');
  if (!text.trim()) throw new InputError('It is empty.');
  const strict = tryStrictly(text);
  if (Array.isArray(strict) && strict.every(isEventData))
    return { documents: strict, problems: [] };

  const { documents, rest } = findDocuments(stripGutters(toLines(text)));
  const { exceptions, problems } = readPaste(rest);
  // Among nothing but events, a broken line is an event that would be lost.
  if (strict instanceof InputError && exceptions.length === 0 && rest.some(isBrokenJson))
    throw strict;
  if (documents.length + exceptions.length > 0) {
    return { documents: [...documents, ...exceptions.map(toEvent)], problems };
  }
  if (Array.isArray(strict)) return { documents: strict, problems };
  throw (
    strict ??
    new InputError(
      problems[0] ?? 'It is neither JSON nor a stack with lines such as "at f (app.js:1:234)".',
    )
  );
}
