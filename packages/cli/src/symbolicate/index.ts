import { createReadStream, existsSync } from 'node:fs';
import type { FirebreakEvent, Frame } from '@firebreak/core';
import { inert, renderEvent } from '@firebreak/receiver';
import { createSymbolicator } from '@firebreak/server';
import { Failure, runCommand } from '../command';
import { mapEvents } from './documents';
import { readInput } from './input';
import { InputError } from './input-error';

const MAX_INPUT_MIB = 256;

const HELP = `Usage: firebreak symbolicate [file] [options]

Turns minified stacks into original source. Reads a batch, an event, NDJSON of
either, or any text with stacks in it, from [file] or standard input.

Options:
  --maps <dir>   The maps folder (default: .firebreak/maps)
  --json         Print the input as JSON with the frames added
  -h, --help     Show this help

Examples:
  firebreak symbolicate batch.json
  pbpaste | firebreak symbolicate --maps releases/maps

Exit codes: 0 done, 1 there were frames but none could be mapped,
2 wrong usage or unreadable input.`;

async function readBytes(file: string | undefined): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  try {
    for await (const chunk of (file
      ? createReadStream(file)
      : process.stdin) as AsyncIterable<Buffer>) {
      size += chunk.length;
      if (size > MAX_INPUT_MIB * 2 ** 20)
        throw new Error(`It is over ${MAX_INPUT_MIB} MiB. Split it.`);
      chunks.push(chunk);
    }
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw new InputError(code === 'ENOENT' ? 'There is no such file.' : message);
  }
  return Buffer.concat(chunks);
}

/** JSON escapes only some of the characters that a terminal acts on. `inert` is valid JSON too. */
const toJson = (value: unknown, indent: number): string =>
  JSON.stringify(value, null, indent).split('\n').map(inert).join('\n');

function framesOf(event: FirebreakEvent): Frame[] {
  if (event.type !== 'error') return [];
  return [
    ...event.exceptions.flatMap(({ frames = [] }) => frames),
    ...(event.componentFrames ?? []),
  ];
}

/** Takes frames of which none was mapped. */
function whyUnmapped(frames: Frame[], maps: string): string {
  const withColumn = frames.find(({ column }) => column !== undefined);
  if (!withColumn) {
    return "the frames have no columns, as a console shows them. Copy the error's `stack` property instead.";
  }
  const cause = existsSync(maps)
    ? `${withColumn.unmapped} (looked in ${maps})`
    : `${maps} does not exist`;
  return `${cause}. Point --maps at the maps of this build.`;
}

async function symbolicate(file: string | undefined, maps: string, json: boolean): Promise<void> {
  const { documents, problems } = readInput(await readBytes(file));
  // Each frame says for itself that its map is missing.
  const symbolicator = createSymbolicator({ maps, onWarning: () => {} });
  const color = process.stdout.isTTY && process.stdout.hasColors();
  const unmapped: Frame[] = [];
  let anyMapped = false;

  for (const document of documents) {
    const result = await mapEvents(document, async (raw) => {
      const event = await symbolicator.symbolicate(raw);
      for (const frame of framesOf(event).filter(({ file }) => file)) {
        anyMapped ||= !frame.unmapped;
        if (!anyMapped) unmapped.push(frame);
      }
      if (!json) console.log(`${renderEvent(event, { color, allFrames: true })}\n`);
      return event;
    });
    if (json) console.log(toJson(result, documents.length > 1 ? 0 : 2));
  }
  for (const problem of problems) console.error(`firebreak symbolicate: ${inert(problem)}`);
  if (!anyMapped && unmapped.length > 0) {
    throw new Failure(`No frame could be mapped: ${whyUnmapped(unmapped, maps)}`, 1);
  }
}

export const run = (args: string[]): Promise<number> =>
  runCommand(args, {
    name: 'symbolicate',
    help: HELP,
    options: {
      maps: { type: 'string', default: '.firebreak/maps' },
      json: { type: 'boolean', default: false },
    },
    async act({ values, positionals: [path, ...extra] }) {
      if (extra.length > 0) throw new Failure('Name one file, or none to read standard input.', 2);
      const file = path === '-' ? undefined : path;
      if (!file && process.stdin.isTTY)
        console.error('Paste a stack, then press Ctrl-D on an empty line.');
      try {
        await symbolicate(file, values.maps, values.json);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        throw new Failure(`Cannot read ${file ?? 'standard input'}. ${error.message}`, 2);
      }
    },
  });
