import { importAgain, type Transport } from '@firebreak/core';
import { unlessMisconfigured } from '../misconfigured';
import type { OtlpOptions } from '../otlp';
import { parseLogsUrl } from '../otlp/logs-url';
import { loadLater } from './load-later';

export type { OtlpOptions };

type TransportModule = typeof import('../otlp');

/** The build keeps Vite from announcing this import's failure: see scripts/build/browser.ts. */
function importTransport(): Promise<TransportModule> {
  return import('../otlp').catch(importAgain<TransportModule>);
}

/** Sends events to an OpenTelemetry collector. Its code arrives with the engine of `firebreak/lazy`. */
export function otlpTransport(options: OtlpOptions): Transport {
  return unlessMisconfigured('otlpTransport', () =>
    loadLater(parseLogsUrl(options.url), async () =>
      (await importTransport()).otlpTransport(options),
    ),
  );
}
