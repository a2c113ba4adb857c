import type { ParseArgsConfig } from 'node:util';

type Flags = NonNullable<ParseArgsConfig['options']>;

export const DEFAULT_DATABASE = '.firebreak/inbox.db';

export const variableOf = (flag: string): string =>
  `FIREBREAK_${flag.toUpperCase().replaceAll('-', '_')}`;

/** An empty variable is an unset one, as in a compose file that passes on what it lacks. */
export function readVariable(flag: string): string | undefined {
  const value = process.env[variableOf(flag)]?.trim();
  // Kubernetes sets FIREBREAK_PORT to this for a service that is named firebreak.
  return value && !value.startsWith('tcp://') ? value : undefined;
}

function toBoolean(flag: string, text: string): boolean {
  if (/^(1|true|yes|on)$/i.test(text)) return true;
  if (/^(0|false|no|off)$/i.test(text)) return false;
  throw new Error(`${variableOf(flag)} must be true or false, not "${text}"`);
}

/** The flags that are set as FIREBREAK_* variables, typed as `parseArgs` would give them. */
export function flagsFromEnvironment(flags: Flags): Record<string, string | string[] | boolean> {
  const values: Record<string, string | string[] | boolean> = {};
  for (const [flag, { type, multiple }] of Object.entries(flags)) {
    const text = readVariable(flag);
    if (text === undefined) continue;
    if (type === 'boolean') values[flag] = toBoolean(flag, text);
    else values[flag] = multiple ? text.split(',').filter((part) => part.trim()) : text;
  }
  return values;
}
