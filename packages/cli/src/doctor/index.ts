import { existsSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { DEFAULT_FOLDER, listFiles } from '@firebreak/bundler';
import { Failure, runCommand } from '../command';
import { readProject } from '../project';
import { checkStamps, findByName, readChunks } from './chunks';
import { checkInit, checkLibraries } from './code';
import { describeFinding, skipped, type Finding } from './finding';
import { checkMaps, checkNoPublicMaps, readMaps } from './maps';
import { checkReceiver } from './receiver';
import { findMapsFolder, findOutput, readSettings } from './settings';

const HELP = `Usage: firebreak doctor [dir] [options]

Checks the built app in the current folder: chunks are stamped, every stamp has a
usable map, no map is public, init is in the build, and no library lacks its
plugin. [dir] is the published folder, if it is not the framework's usual one.

Options:
  --to <url>       Also send a marked test error to this endpoint, Sentry DSN or
                   collector's /v1/logs
  --origin <url>   The app's origin, for the check of CORS
  --maps <dir>     The maps folder (default: ${DEFAULT_FOLDER})
  --ignore <text>  Want no stamp on scripts with this in their path. Repeatable
  -h, --help       Show this help

Exit codes: 0 all is well, 1 a check failed, 2 wrong usage or no build.`;

interface Choices {
  folder?: string;
  maps?: string;
  ignore: string[];
  to?: URL;
  origin?: string;
}

async function* examine(root: string, choices: Choices): AsyncGenerator<Finding> {
  const project = await readProject(root);
  const settings = readSettings(project);
  const output = findOutput(project, settings, choices.folder);
  const files = await listFiles(output);
  const maps = choices.maps ? resolve(root, choices.maps) : findMapsFolder(project, settings);
  const scripts = await readChunks(project, output, files, choices.ignore);
  const chunks = maps ? await findByName(project, scripts, maps) : scripts;
  if (chunks.length === 0) throw new Failure(`${output} has no scripts. Build first.`, 2);
  yield checkStamps(project, chunks);

  const stamped = chunks.filter(({ debugId }) => debugId);
  const mapped = maps ? await readMaps(stamped, maps) : stamped;
  if (!maps) yield skipped('Maps: the build keeps none, as `maps` is false');
  else if (stamped.length === 0) yield skipped('Maps: there is no stamp to find one by');
  else yield checkMaps(mapped, relative(root, maps));
  // Next.js serves this folder where it is, and plugins write service workers into it.
  const isServed = project.framework === 'next' && existsSync(resolve(root, 'public'));
  const served = isServed ? await listFiles(resolve(root, 'public')) : [];
  yield await checkNoPublicMaps(root, [...files, ...served]);
  yield checkInit(project, chunks, mapped);
  yield* await checkLibraries(project, settings, mapped);

  const { to } = choices;
  if (!to) return;
  const isOwnRoute = settings.endpoint === to.pathname;
  yield* await checkReceiver(to, choices.origin ?? (isOwnRoute ? to.origin : undefined), mapped);
}

function parseUrl(flag: string, text: string | undefined): URL | undefined {
  if (text === undefined) return undefined;
  if (/^https?:\/\//i.test(text) && URL.canParse(text)) return new URL(text);
  throw new Failure(`--${flag} takes a whole http or https URL, not ${JSON.stringify(text)}.`, 2);
}

export const run = (args: string[]): Promise<number> =>
  runCommand(args, {
    name: 'doctor',
    help: HELP,
    options: {
      to: { type: 'string' },
      origin: { type: 'string' },
      maps: { type: 'string' },
      ignore: { type: 'string', multiple: true, default: [] },
    },
    async act({ values, positionals: [folder, ...extra] }) {
      if (extra.length > 0) throw new Failure('Name one folder, as in: firebreak doctor dist', 2);
      const to = parseUrl('to', values.to);
      const origin = parseUrl('origin', values.origin)?.origin;
      let failures = 0;
      for await (const finding of examine(process.cwd(), { ...values, folder, to, origin })) {
        console.log(describeFinding(finding));
        if (finding.verdict === 'FAIL') failures++;
      }
      if (failures > 0) throw new Failure(`${failures} of the checks failed.`, 1);
    },
  });
