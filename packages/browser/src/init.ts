import {
  checkOptions,
  createCoreClient,
  startDefaultClient,
  type Client,
  type Options,
} from '@firebreak/core';
import { asDefaultOptions } from './default-options';
import { isPageOrWorker } from './environment';
import { globalErrors } from './global-errors';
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

/** An independent client that captures only what it is given: for libraries, micro-frontends and Node. */
export function createClient(options: Options): Client {
  return createCoreClient(checkOptions(options), createPlatform());
}
