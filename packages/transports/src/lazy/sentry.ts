import { importAgain, type Transport } from '@firebreak/core';
import { unlessMisconfigured } from '../misconfigured';
import type { SentryOptions } from '../sentry';
import { parseDsn } from '../sentry/dsn';
import { parseHttpUrl } from '../url';
import { loadLater } from './load-later';

export type { SentryOptions };

type TransportModule = typeof import('../sentry');

/** The build keeps Vite from announcing this import's failure: see scripts/build/browser.ts. */
function importTransport(): Promise<TransportModule> {
  return import('../sentry').catch(importAgain<TransportModule>);
}

/** As the transport itself gives it, so that both have one outbox. */
function destinationOf({ dsn, tunnel }: SentryOptions): string {
  const { envelopeUrl, publicDsn } = parseDsn(dsn);
  if (!tunnel) return envelopeUrl;
  return `${parseHttpUrl('tunnel', tunnel, '/api/tunnel').href}#${publicDsn}`;
}

/** Sends events to Sentry, GlitchTip or Bugsink. Its code arrives with the engine of `firebreak/lazy`. */
export function sentryTransport(options: SentryOptions): Transport {
  return unlessMisconfigured('sentryTransport', () =>
    loadLater(destinationOf(options), async () =>
      (await importTransport()).sentryTransport(options),
    ),
  );
}
