import {
  checkOptions,
  createCoreClient,
  startDefaultClient,
  type Client,
  type Options,
} from '@firebreak/core';
import { claimErrors } from './claim-errors';
import { asDefaultOptions } from './default-options';
import { isPageOrWorker } from './environment';
import { globalErrors, reportGlobalEvent } from './global-errors';
import { createPlatform } from './platform';
import { stackDepth } from './stack-depth';

/** Starts the default client and its listeners. A second call replaces the first and loses nothing. */
export function init(given: Options): Client {
  // On a server the default client would be shared by all requests, their users included.
  const options = isPageOrWorker() ? checkOptions(given) : { enabled: false };
  return startDefaultClient(
    asDefaultOptions(options, [stackDepth, globalErrors]),
    createPlatform(),
  );
}

/**
 * An independent client, for libraries, micro-frontends and Node. It captures what it is given, and
 * the uncaught errors of its `ownUrls`.
 */
export function createClient(options: Options): Client {
  const client = createCoreClient(checkOptions(options), createPlatform());
  client.addPlugin(claimErrors((_, event) => reportGlobalEvent(client, event)));
  return client;
}
