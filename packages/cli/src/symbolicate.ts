import { createReadStream, existsSync } from 'node:fs';
import { parseArgs } from 'node:util';
import type { FirebreakEvent } from '@firebreak/core';
import { createSymbolicator } from '@firebreak/server';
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

const OPTIONS = {
  maps: { type: 'string', default: '.firebreak/maps' },
  json: { type: 'boolean', default: false },
  help: { type: 'boolean', short: 'h' },
} as const;

function complain(message: string, exitCode: number): number {
  console.error(`firebreak symbolicate: ${inert(message)}`);
  return exitCode;
}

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

async function symbolicate(file: string | undefined, maps: string, json: boolean): Promise<number> {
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
  if (anyMapped || !firstReason) return 0;
  const cause = existsSync(maps) ? `${firstReason} in ${maps}` : `${maps} does not exist`;
  return complain(`No frame could be mapped: ${cause}. Point --maps at the maps of this build.`, 1);
}

export async function run(args: string[]): Promise<number> {
  let parsed;
  try {
    parsed = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    return complain(`${(error as Error).message} See --help.`, 2);
  }
  const { values, positionals } = parsed;
  if (values.help) {
    console.log(HELP);
    return 0;
  }
  if (positionals.length > 1) return complain('Name one file, or none to read standard input.', 2);
  const file = positionals[0] === '-' ? undefined : positionals[0];
  if (!file && process.stdin.isTTY)
    console.error('Paste a stack, then press Ctrl-D on an empty line.');

  try {
    return await symbolicate(file, values.maps, values.json);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return complain(`Cannot read ${file ?? 'standard input'}. ${error.message}`, 2);
  }
}
