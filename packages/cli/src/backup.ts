import { backUp, restore } from '@firebreak/inbox';
import { inert } from '@firebreak/receiver';
import { Failure, runCommand } from './command';
import { DEFAULT_DATABASE, readVariable } from './environment';

const DB_OPTION = `  --db FILE   The inbox's database, or set FIREBREAK_DB. Default: ${DEFAULT_DATABASE}`;

const BACKUP_HELP = `Usage: firebreak backup FILE [options]

Copies the inbox to FILE as of one moment, also while firebreak serve is running.

${DB_OPTION}`;

const RESTORE_HELP = `Usage: firebreak restore FILE [options]

Checks the backup in FILE and puts it in the inbox's place. Stop firebreak serve first.
The database that was there is kept beside it.

${DB_OPTION}
  --create    Make the database if there is none, as on a new machine`;

const DB = { db: { type: 'string' } } as const;

function pathsOf(positionals: string[], db: string | undefined): { file: string; db: string } {
  const [file, ...extra] = positionals;
  if (!file || extra.length > 0) throw new Failure('Name one backup file. See --help.', 2);
  return { file, db: db ?? readVariable('db') ?? DEFAULT_DATABASE };
}

export const runBackup = (args: string[]): Promise<number> =>
  runCommand(args, {
    name: 'backup',
    help: BACKUP_HELP,
    options: DB,
    act({ values, positionals }) {
      const { file, db } = pathsOf(positionals, values.db);
      console.log(inert(`Copied ${backUp(db, file)} event(s) from ${db} to ${file}`));
      return Promise.resolve();
    },
  });

export const runRestore = (args: string[]): Promise<number> =>
  runCommand(args, {
    name: 'restore',
    help: RESTORE_HELP,
    options: { ...DB, create: { type: 'boolean' } },
    act({ values, positionals }) {
      const { file, db } = pathsOf(positionals, values.db);
      const { events, replaced } = restore(file, db, { mayCreate: values.create });
      const kept = replaced ? `. What was there is now ${replaced}` : '';
      console.log(inert(`Restored ${events} event(s) to ${db}${kept}`));
      return Promise.resolve();
    },
  });
