import { statSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { DEFAULT_FOLDER, inject } from '@firebreak/bundler';
import { inert } from './render-event';

const HELP = `Usage: firebreak inject <dir> [options]

Stamps each script in a finished build with a debug ID, and moves its source map
out of <dir> to the maps folder. IDs that a script already has are kept. Safe to
run twice. Run it from the project's root, which source paths are made relative to.

Options:
  --maps <dir>   The maps folder (default: ${DEFAULT_FOLDER})
  --keep-maps    Leave the maps in <dir> as well
  -h, --help     Show this help

Exit codes: 0 done, 1 no script had a map or the build could not be processed,
2 wrong usage.`;

const OPTIONS = {
  maps: { type: 'string', default: DEFAULT_FOLDER },
  'keep-maps': { type: 'boolean', default: false },
  help: { type: 'boolean', short: 'h' },
} as const;

function complain(message: string, exitCode: number): number {
  console.error(`firebreak inject: ${inert(message)}`);
  return exitCode;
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
  const [folder, ...extra] = positionals;
  if (!folder || extra.length > 0)
    return complain('Name one build folder, as in: firebreak inject dist', 2);

  try {
    if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
      return complain(`${folder} is not a folder. Build first, then name the output folder.`, 2);
    }
    const { stamped, collected, alreadyDone, warnings } = await inject(folder, {
      maps: values.maps,
      keepMaps: values['keep-maps'],
    });
    for (const warning of warnings) console.warn(`Warning: ${inert(warning)}`);
    if (stamped + collected + alreadyDone === 0) {
      return complain(
        `No script in ${folder} has a source map. Turn on source maps and build again.`,
        1,
      );
    }
    console.log(
      `Scripts: ${stamped} stamped, ${collected} with their own stamp, ${alreadyDone} done earlier. Maps are in ${values.maps}.`,
    );
    return 0;
  } catch (error) {
    return complain((error as Error).message, 1);
  }
}
