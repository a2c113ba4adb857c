import { groupAsMarkdown, listAsMarkdown } from '@firebreak/inbox';
import { Failure, runCommand } from '../command';
import { DEFAULT_DATABASE, readVariable } from '../environment';
import { fileSource, serverSource, type Source } from './sources';

const HELP = `Usage: firebreak show [GROUP] [options]

Prints the open errors as Markdown, for a ticket or a coding assistant. With the id of
an error's group or of one event, prints that error's whole report.

  --db FILE    The inbox's database, or set FIREBREAK_DB. Default: ${DEFAULT_DATABASE}
  --from URL   A running inbox instead, or set FIREBREAK_FROM. Its token is FIREBREAK_TOKEN`;

/** An argument wins over either variable. */
function chooseSource({ db, from }: { db?: string; from?: string }): Source {
  if (db !== undefined && from !== undefined) throw new Failure('Give --db or --from, not both', 2);
  const url = from ?? (db === undefined ? readVariable('from') : undefined);
  if (url !== undefined) return serverSource(url, readVariable('token'));
  return fileSource(db ?? readVariable('db') ?? DEFAULT_DATABASE);
}

async function describe(source: Source, id: string | undefined): Promise<string> {
  if (id === undefined) return listAsMarkdown(await source.open());
  const detail = await source.find(id);
  if (detail) return groupAsMarkdown(detail);
  throw new Failure(`no error has the id ${id}. Leave it out to list the open ones`, 1);
}

export const run = (args: string[]): Promise<number> =>
  runCommand(args, {
    name: 'show',
    help: HELP,
    options: { db: { type: 'string' }, from: { type: 'string' } },
    async act({ values, positionals: [id, ...extra] }) {
      if (extra.length > 0) throw new Failure('Name one error at most. See --help.', 2);
      console.log(await describe(chooseSource(values), id));
    },
  });
