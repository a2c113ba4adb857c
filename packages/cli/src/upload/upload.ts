import { basename } from 'node:path';
import { DEFAULT_FOLDER } from '@firebreak/bundler';
import { inert } from '@firebreak/receiver';
import { Failure, runCommand } from '../command';
import { readVariable } from '../environment';
import { findLocalMaps, type LocalMap } from './local-maps';
import { connectTo, MapRefused, type Server } from './server';

const HELP = `Usage: firebreak upload [folder] --to URL

Sends the source maps that a running firebreak serve lacks. It applies them to the errors
that it has already. The token is read from FIREBREAK_TOKEN.

  folder     The maps folder, or set FIREBREAK_MAPS. Default: ${DEFAULT_FOLDER}
  --to URL   The inbox's address, or set FIREBREAK_TO`;

const sizeOf = (bytes: number): string =>
  bytes < 2 ** 20 ? `${Math.ceil(bytes / 1024)} KiB` : `${+(bytes / 2 ** 20).toFixed(1)} MiB`;

/** Resolves with why the map was refused, if it was. */
async function offer(server: Server, map: LocalMap, maxBytes: number): Promise<string | undefined> {
  if (map.bytes > maxBytes) {
    return `It is over the server's limit of ${sizeOf(maxBytes)}, which --max-map-mb sets`;
  }
  try {
    await server.send(map);
  } catch (error) {
    if (error instanceof MapRefused) return error.message;
    throw error;
  }
}

async function upload(folder: string, server: Server): Promise<void> {
  const maps = await findLocalMaps(folder);
  const { missing, maxBytes } = await server.findMissing(maps);
  let refused = 0;
  for (const [index, map] of missing.entries()) {
    const name = `${map.names[0] ?? basename(map.path)} (${sizeOf(map.bytes)})`;
    const refusal = await offer(server, map, maxBytes);
    const progress = inert(`[${index + 1}/${missing.length}] ${name}`);
    if (refusal) {
      refused++;
      console.error(`${progress}: ${inert(`${map.path} was not uploaded. ${refusal}`)}`);
    } else {
      console.log(progress);
    }
  }
  const known = maps.length - missing.length;
  console.log(`Uploaded ${missing.length - refused} map(s). The server had ${known} already.`);
  if (refused > 0) throw new Failure(`${refused} map(s) were not uploaded.`, 1);
}

export function run(args: string[]): Promise<number> {
  return runCommand(args, {
    name: 'upload',
    help: HELP,
    options: { to: { type: 'string' } },
    async act({ values, positionals: [folder, ...extra] }) {
      const to = values.to ?? readVariable('to');
      if (!to) throw new Failure("Give the inbox's address with --to. See --help.", 2);
      if (extra.length > 0) throw new Failure('Name one folder. See --help.', 2);
      const token = readVariable('token');
      // fetch would refuse it with a message that quotes it.
      if (token && /[^\x21-\x7e]/.test(token)) {
        throw new Failure('FIREBREAK_TOKEN has a character that no token has.', 2);
      }
      await upload(folder ?? readVariable('maps') ?? DEFAULT_FOLDER, connectTo(to, token));
    },
  });
}
