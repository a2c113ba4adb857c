import type { Batch } from '@firebreak/core';
import { droppedEntry, eventEntry } from './log-entry';

export interface JsonLinesOptions {
  /** The name that the log backend files these under. Default: 'firebreak'. */
  service?: string;
  /** Takes each line, without its line break. A promise is awaited. Default: stdout. */
  write?: (line: string) => unknown;
}

/** Waits for the pipe, so that a batch is acknowledged only once it has been written. */
function writeToStdout(line: string): Promise<void> | void {
  const stdout = globalThis.process?.stdout;
  if (!stdout?.write) return console.log(line);
  return new Promise((resolve, reject) => {
    stdout.write(`${line}\n`, (error) => (error ? reject(error) : resolve()));
  });
}

/** JSON leaves these as they are, but some readers end a line at them, and terminals obey some. */
const ACTIVE_CHARACTERS = /[\u007f-\u009f\u2028\u2029]/g;

const toLine = (entry: object): string =>
  JSON.stringify(entry).replace(
    ACTIVE_CHARACTERS,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** A destination that writes one line of JSON for each event, for any log pipeline. */
export function jsonLines({
  service = 'firebreak',
  write = writeToStdout,
}: JsonLinesOptions = {}): (batch: Batch) => Promise<void> {
  return async (batch) => {
    const entries = batch.events.map((event) => eventEntry(event, batch, service));
    if (Object.keys(batch.dropped ?? {}).length > 0) entries.push(droppedEntry(batch, service));
    await Promise.all(entries.map((entry) => write(toLine(entry))));
  };
}
