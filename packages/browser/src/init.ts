import {
  attempt,
  checkOptions,
  createCoreClient,
  getHub,
  type Client,
  type CoreClient,
  type Options,
} from '@firebreak/core';
import { breadcrumbs } from './breadcrumbs';
import { isPageOrWorker } from './environment';
import { globalErrors } from './global-errors';
import { asDefaultTransport } from './own-requests';
import { createPlatform } from './platform';

/** Starts the default client and its listeners. A second call replaces the first and loses nothing. */
export function init(given: Options): Client {
  const hub = getHub();
  // On a server the default client would be shared by all requests, their users included.
  const options = isPageOrWorker() ? checkOptions(given) : { enabled: false };
  const { transport, plugins = [] } = options;
  const client = createCoreClient(
    {
      ...options,
      transport: transport?.destination ? transport : transport && asDefaultTransport(transport),
      plugins: [globalErrors, ...(options.breadcrumbs === false ? [] : [breadcrumbs]), ...plugins],
    },
    createPlatform(),
    hub.client as CoreClient | undefined,
  );

  hub.client = client;
  // So that the first capture, which comes at a bad moment, has less to do.
  if (options.enabled !== false) client.watch();
  if (hub.lost) client.drop('before-init', hub.lost);
  hub.lost = 0;
  for (const call of hub.queue.splice(0)) attempt(() => call(client));
  return client;
}

/** An independent client that captures only what it is given: for libraries, micro-frontends and Node. */
export function createClient(options: Options): Client {
  return createCoreClient(checkOptions(options), createPlatform());
}
