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

${DB_OPTION}`;

/** A command that takes one file and the database. `act` returns what to tell the user. */
function fileCommand(name: string, help: string, act: (file: string, db: string) => string) {
  return (args: string[]): Promise<number> =>
    runCommand(args, {
      name,
      help,
      options: { db: { type: 'string' } },
      act({ values, positionals: [file, ...extra] }) {
        if (!file || extra.length > 0) throw new Failure('Name one backup file. See --help.', 2);
        console.log(inert(act(file, values.db ?? readVariable('db') ?? DEFAULT_DATABASE)));
        return Promise.resolve();
      },
    });
}

export const runBackup = fileCommand(
  'backup',
  BACKUP_HELP,
  (file, db) => `Copied ${backUp(db, file)} event(s) from ${db} to ${file}`,
);

export const runRestore = fileCommand('restore', RESTORE_HELP, (file, db) => {
  const { events, replaced } = restore(file, db);
  return `Restored ${events} event(s) to ${db}${replaced ? `. What was there is now ${replaced}` : ''}`;
});
