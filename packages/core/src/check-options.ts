import type { Options } from './model';

const EXPECTED: Record<keyof Options, string> = {
  endpoint: 'string',
  transport: 'function',
  headers: 'object or function',
  credentials: 'omit, same-origin or include',
  release: 'string',
  environment: 'string',
  enabled: 'boolean',
  consent: 'boolean',
  stackTraceLimit: 'number or boolean',
  sampleRate: 'number from 0 to 1',
  ignoreErrors: 'array',
  denyUrls: 'array',
  ownUrls: 'array',
  ignoreNoise: 'boolean',
  beforeSend: 'function',
  scrub: 'boolean or object',
  storage: 'boolean or string',
  breadcrumbs: 'boolean',
  plugins: 'array',
  debug: 'boolean',
};

function fits(name: string, value: unknown, expected: string): boolean {
  if (name === 'sampleRate') return typeof value === 'number' && value >= 0 && value <= 1;
  const words = expected.split(/,? /);
  if (name === 'credentials') return words.includes(value as string);
  return words.includes(Array.isArray(value) ? 'array' : typeof value);
}

/** Returns the usable options. The others are named, with their fix, in one console message. */
export function checkOptions(given: Options | undefined): Options {
  const options: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [name, value] of Object.entries(given ?? {})) {
    const expected = EXPECTED[name as keyof Options];
    if (!expected) problems.push(`"${name}" is unknown, use ${Object.keys(EXPECTED).join(', ')}.`);
    else if (value != null) {
      if (fits(name, value, expected)) options[name] = value;
      else problems.push(`"${name}" must be: ${expected}.`);
    }
  }
  if (!options.endpoint && !options.transport && options.enabled !== false) {
    options.enabled = false;
    problems.push('Set "endpoint" or "transport".');
  }
  if (problems.length) console.warn(`[firebreak] ${problems.join(' ')}`);
  return options;
}
