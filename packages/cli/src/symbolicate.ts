import { createReadStream, existsSync } from 'node:fs';
import type { FirebreakEvent } from '@firebreak/core';
import { createSymbolicator } from '@firebreak/server';
import { Failure, runCommand } from './command';
import { inert, renderEvent } from './render-event';
import { InputError, mapEvents, readInput } from './symbolicate-input';

const MAX_INPUT_MIB = 256;

const HELP = `Usage: firebreak symbolicate [file] [options]

Turns minified stacks into original source. Reads a batch, an event, NDJSON of
either, or a stack pasted from a console, from [file] or standard input.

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

function framesOf(event: FirebreakEvent): { file?: string; unmapped?: string }[] {
  if (event.type !== 'error') return [];
  return [
    ...event.exceptions.flatMap(({ frames = [] }) => frames),
    ...(event.componentFrames ?? []),
  ];
}

async function symbolicate(file: string | undefined, maps: string, json: boolean): Promise<void> {
  const { documents, isLineDelimited } = readInput(await readBytes(file));
  const symbolicator = createSymbolicator({ maps });
  const color = process.stdout.isTTY && process.stdout.hasColors();
  let anyMapped = false;
  let firstReason: string | undefined;

  for (const document of documents) {
    const result = await mapEvents(document, async (raw) => {
      const event = await symbolicator.symbolicate(raw);
      for (const { unmapped } of framesOf(event).filter((frame) => frame.file)) {
        anyMapped ||= !unmapped;
        firstReason ??= unmapped;
      }
      if (!json) console.log(`${renderEvent(event, { color, allFrames: true })}\n`);
      return event;
    });
    if (json) console.log(toJson(result, isLineDelimited ? 0 : 2));
  }
  if (anyMapped || !firstReason) return;
  const cause = existsSync(maps) ? `${firstReason} (looked in ${maps})` : `${maps} does not exist`;
  throw new Failure(
    `No frame could be mapped: ${cause}. Point --maps at the maps of this build.`,
    1,
  );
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
