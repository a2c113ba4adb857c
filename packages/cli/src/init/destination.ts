import { Failure } from '../command';

/** Where reports go. */
export interface Destination {
  kind: 'endpoint' | 'sentry' | 'otlp';
  address: string;
}

export const DEFAULT_DESTINATION: Destination = { kind: 'endpoint', address: '/api/errors' };

const EXAMPLES = {
  endpoint: 'a path such as /api/errors, or a URL',
  sentry: 'a DSN such as https://KEY@sentry.example.com/1',
  otlp: 'a URL such as https://collector.example.com',
};

export const exampleOf = (kind: Destination['kind']): string => EXAMPLES[kind];

function isValid({ kind, address }: Destination): boolean {
  // It is written into code, between quotes of either kind.
  if (!/^[!-~]+$/.test(address) || /['"`\\]/.test(address)) return false;
  if (address.startsWith('/')) return kind === 'endpoint' && /^(?:\/\w[\w.-]*)+\/?$/.test(address);
  if (!/^https?:\/\//.test(address) || !URL.canParse(address)) return false;
  const { username, pathname } = new URL(address);
  return kind !== 'sentry' || (username !== '' && /\/\w+\/?$/.test(pathname));
}

export function checkDestination(destination: Destination): Destination {
  if (isValid(destination)) return destination;
  const { kind, address } = destination;
  throw new Failure(`--${kind} takes ${EXAMPLES[kind]}, not ${JSON.stringify(address)}.`, 2);
}

/** The destination's path, if it is on the app's own origin. */
export const ownPathOf = ({ address }: Destination): string | undefined =>
  address.startsWith('/') ? address : undefined;

/** Gives the name by which a file knows an export. */
export type Importer = (name: string, from: string) => string;

/** The option of `init` that sends there. A lazy transport stays out of the first load. */
export function initOption({ kind, address }: Destination, use: Importer): string {
  if (kind === 'endpoint') return `endpoint: '${address}'`;
  const transport = use(`${kind}Transport`, `firebreak/lazy/${kind}`);
  return `transport: ${transport}({ ${kind === 'sentry' ? 'dsn' : 'url'}: '${address}' })`;
}

/** What a server's relay forwards to. */
export function forwardOption({ kind, address }: Destination, use: Importer): string {
  const make =
    kind === 'endpoint'
      ? use('httpDestination', 'firebreak/server')
      : use(`${kind}Transport`, `firebreak/${kind}`);
  return `forward: ${make}({ ${kind === 'sentry' ? 'dsn' : 'url'}: '${address}' })`;
}

/** The code that `write` gives, below the imports that it asked for. */
export function withImports(write: (use: Importer) => string): string[] {
  const imports = new Map<string, string[]>();
  const code = write((name, from) => {
    imports.set(from, [...(imports.get(from) ?? []), name]);
    return name;
  });
  return [
    ...Array.from(imports, ([from, names]) => `import { ${names.join(', ')} } from '${from}';`),
    '',
    ...code.split('\n'),
  ];
}
