import type { Options } from '@firebreak/core';
import type { HandlerOptions } from '@firebreak/server';

/** The options of the server's own client. The browser's are given to `init`. */
export type ReporterOptions = Pick<
  Options,
  'release' | 'environment' | 'enabled' | 'sampleRate' | 'ignoreErrors' | 'beforeSend' | 'scrub'
>;

export interface HandlersOptions extends Partial<HandlerOptions> {
  /** For the server's errors, what `init` takes for the browser's. */
  client?: ReporterOptions;
}

/** Some runtimes have no `process`. An empty variable counts as unset. */
export const readVariable = (name: string): string | undefined =>
  globalThis.process?.env?.[`FIREBREAK_${name}`] || undefined;
