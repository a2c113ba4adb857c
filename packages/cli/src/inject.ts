import { statSync } from 'node:fs';
import { DEFAULT_FOLDER, inject } from '@firebreak/bundler';
import { inert } from '@firebreak/receiver';
import { Failure, runCommand } from './command';

const HELP = `Usage: firebreak inject <dir> [options]

Stamps each script in a finished build with a debug ID, and moves its source map
out of <dir> to the maps folder. IDs that a script already has are kept. Safe to
run twice. Run it from the project's root, which source paths are made relative to.
A map may be inline, linked or named <script>.map, in UTF-8 or UTF-16.

Options:
  --maps <dir>   The maps folder (default: ${DEFAULT_FOLDER})
  --keep-maps    Leave the maps in <dir> as well
  -h, --help     Show this help

Exit codes: 0 done, 1 no script had a map or the build could not be processed,
2 wrong usage.`;

async function injectFolder(folder: string, maps: string, keepMaps: boolean): Promise<void> {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Failure(`${folder} is not a folder. Build first, then name the output folder.`, 2);
  }
  const result = await inject(folder, { maps, keepMaps });
  const { stamped, collected, alreadyDone, pinned, warnings } = result;
  if (pinned) {
    warnings.push(
      `${pinned} script(s) now have another integrity hash under the same name. If an earlier deploy served them without this stamp, a visitor's cached copy will be refused. Change the file names once, or use Firebreak's plugin for your bundler.`,
    );
  }
  for (const warning of warnings) console.warn(`Warning: ${inert(warning)}`);
  if (stamped + collected + alreadyDone === 0) {
    throw new Failure(
      `No script in ${folder} has a source map. Turn on source maps and build again.`,
      1,
    );
  }
  console.log(
    `Scripts: ${stamped} stamped, ${collected} with their own stamp, ${alreadyDone} done earlier. Maps are in ${maps}.`,
  );
}

export const run = (args: string[]): Promise<number> =>
  runCommand(args, {
    name: 'inject',
    help: HELP,
    options: {
      maps: { type: 'string', default: DEFAULT_FOLDER },
      'keep-maps': { type: 'boolean', default: false },
    },
    act({ values, positionals: [folder, ...extra] }) {
      if (!folder || extra.length > 0)
        throw new Failure('Name one build folder, as in: firebreak inject dist', 2);
      return injectFolder(folder, values.maps, values['keep-maps']);
    },
  });
