import { parseArgs, type ParseArgsConfig } from 'node:util';
import { inert } from '@firebreak/receiver';

/** Ends a command with a message and an exit code. 2 is for wrong usage or unusable input. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly exitCode: 1 | 2,
  ) {
    super(message);
  }
}

type Options = NonNullable<ParseArgsConfig['options']>;
type Parsed<Known extends Options> = ReturnType<
  typeof parseArgs<{ options: Known; allowPositionals: true }>
>;

interface Command<Known extends Options> {
  name: string;
  help: string;
  options: Known;
  act: (parsed: Parsed<Known>) => Promise<void>;
}

function parse<Known extends Options>(args: string[], options: Known): Parsed<Known> {
  try {
    return parseArgs({ args, options, allowPositionals: true });
  } catch (error) {
    throw new Failure(`${(error as Error).message}. See --help.`, 2);
  }
}

/** Handles `--help`, wrong arguments and failures, and resolves with the exit code. */
export async function runCommand<Known extends Options>(
  args: string[],
  command: Command<Known>,
): Promise<number> {
  try {
    if (args.includes('--help') || args.includes('-h')) console.log(command.help);
    else await command.act(parse(args, command.options));
    return 0;
  } catch (error) {
    console.error(`firebreak ${command.name}: ${inert((error as Error).message)}`);
    return error instanceof Failure ? error.exitCode : 1;
  }
}
