import { parseHttpUrl } from '../url';

const EXAMPLE = 'https://KEY@host/PROJECT';

/** The URL that takes a DSN's envelopes, and the DSN without its secret. Throws if it is malformed. */
export function parseDsn(dsn: string): { envelopeUrl: string; publicDsn: string; key: string } {
  const { origin, protocol, host, pathname, username: key } = parseHttpUrl('dsn', dsn, EXAMPLE);
  const segments = pathname.split('/').filter(Boolean);
  const project = segments.pop();
  if (!key || !project) {
    throw new TypeError(`dsn has no ${key ? 'project id' : 'key'}; it should look like ${EXAMPLE}`);
  }
  const prefix = segments.map((segment) => `/${segment}`).join('');
  return {
    key,
    envelopeUrl: `${origin}${prefix}/api/${project}/envelope/?sentry_version=7&sentry_key=${key}`,
    publicDsn: `${protocol}//${key}@${host}${prefix}/${project}`,
  };
}
