import { SDK } from '@firebreak/core';

interface Command {
  summary: string;
  load: () => Promise<{ run: (args: string[]) => Promise<number> }>;
}

const COMMANDS: Record<string, Command> = {
  init: {
    summary: 'Set up the app in the current folder',
    load: () => import('./init'),
  },
  doctor: {
    summary: "Check a built app's set-up, from its chunks to its backend",
    load: () => import('./doctor'),
  },
  serve: {
    summary: 'Receive errors: print them, keep them in the inbox, forward them',
    load: () => import('./serve/serve'),
  },
  show: {
    summary: 'Print the open errors, or one of them, as Markdown',
    load: () => import('./show'),
  },
  symbolicate: {
    summary: 'Turn a saved event or a pasted stack into original source',
    load: () => import('./symbolicate'),
  },
  inject: {
    summary: 'Stamp a finished build with debug IDs and move its source maps',
    load: () => import('./inject'),
  },
  upload: {
    summary: 'Send source maps to a running firebreak serve',
    load: () => import('./upload/upload'),
  },
  backup: {
    summary: "Copy the inbox's database, also while it is in use",
    load: async () => ({ run: (await import('./backup')).runBackup }),
  },
  restore: {
    summary: "Put a backup in the inbox's place",
    load: async () => ({ run: (await import('./backup')).runRestore }),
  },
};

const HELP = `Usage: firebreak <command> [options]

${Object.entries(COMMANDS)
  .map(([name, { summary }]) => `  ${name.padEnd(13)}${summary}`)
  .join('\n')}

  -h, --help     Show this, or after a command, its options
  -v, --version  Show the version`;

async function main([name = '--help', ...args]: string[]): Promise<number> {
  if (['--help', '-h', 'help'].includes(name)) {
    if (args[0]) return main([args[0], '--help']);
    console.log(HELP);
    return 0;
  }
  if (name === '--version' || name === '-v') {
    console.log(SDK.version);
    return 0;
  }
  if (!Object.hasOwn(COMMANDS, name)) {
    console.error(`firebreak: ${JSON.stringify(name)} is not a command\n\n${HELP}`);
    return 2;
  }
  try {
    return await (await COMMANDS[name]!.load()).run(args);
  } catch (error) {
    console.error(`firebreak ${name}: ${error instanceof Error ? error.message : String(error)}`);
    return 1;
  }
}

process.exitCode = await main(process.argv.slice(2));
