import type { Options, Plugin } from '@firebreak/core';
import { breadcrumbs } from './breadcrumbs';
import { watchLeaving } from './leaving';
import { asDefaultTransport } from './own-requests';

/** Adds what the default client has and an independent one has not. */
export function asDefaultOptions(options: Options, first: Plugin[]): Options {
  const { transport, plugins = [] } = options;
  const needsName = transport && !transport.destination;
  return {
    ...options,
    transport: needsName ? asDefaultTransport(transport) : transport,
    plugins: [
      ...first,
      watchLeaving,
      ...(options.breadcrumbs === false ? [] : [breadcrumbs]),
      ...plugins,
    ],
  };
}
