import {
  attempt,
  checkOptions,
  createCoreClient,
  getHub,
  type Client,
  type CoreClient,
  type LazyTransport,
  type Options,
} from '@firebreak/core';
import { asDefaultOptions } from '../default-options';
import { createPlatform } from '../platform';
import { settleReduced } from './reduced-store';
import { replay, reportHeard } from './replay';
import type { CallArguments, LazyOptions, StandIn } from './stand-in-types';

const FIRST_RETRY_MS = 1000;

type Deferred = Pick<Options, 'plugins' | 'transport'>;

/** The client of each stand-in, for the one that replaces it. */
const clients = new WeakMap<object, CoreClient>();

/** Without its module the client still starts, if it has somewhere to send. */
async function loadDeferred(options: LazyOptions): Promise<Deferred | undefined> {
  try {
    return (await options.deferred?.()) ?? {};
  } catch (fault) {
    if (!options.endpoint && !options.transport) throw fault;
  }
}

function addDeferredLater(client: CoreClient, options: LazyOptions, delayMs: number): void {
  const tryAgain = async (): Promise<void> => {
    const deferred = await loadDeferred(options);
    if (deferred) deferred.plugins?.forEach(client.addPlugin);
    else addDeferredLater(client, options, delayMs * 2);
  };
  // As a plugin, so that closing cancels it.
  client.addPlugin(() => {
    const timer = setTimeout(() => void tryAgain().catch(String), delayMs);
    return () => clearTimeout(timer);
  });
}

function createClientFor(standIn: StandIn, { plugins, transport }: Deferred = {}): CoreClient {
  const { replaces } = standIn;
  // The stand-in has started the app's own plugins.
  const given: LazyOptions = { ...standIn.options, plugins, ...(transport && { transport }) };
  delete given.deferred;
  const options = checkOptions(given);
  if (replaces === undefined) return createCoreClient(options, createPlatform());
  const previous = replaces ? (clients.get(replaces) ?? (replaces as CoreClient)) : undefined;
  return createCoreClient(asDefaultOptions(options, []), createPlatform(), previous);
}

/** Takes over from a stand-in. Rejects if that should be tried again. */
export default async function startEngine(standIn: StandIn): Promise<void> {
  const { options } = standIn;
  // Its scope carries over, so it has to be there first.
  await (standIn.replaces as Partial<StandIn> | null)?.loadEngine?.();
  const deferred = await loadDeferred(options);
  const client = createClientFor(standIn, deferred);
  clients.set(standIn, client);
  if (client.options.enabled === false) standIn.retire();
  else client.addPlugin(() => standIn.retire);
  attempt(() => settleReduced(standIn, client.options));
  const transport: LazyTransport | undefined = client.options.transport;
  transport?.preload?.();
  if (!deferred) addDeferredLater(client, options, FIRST_RETRY_MS);

  const hub = getHub();
  if (hub.client === standIn) {
    hub.client = client;
    if (hub.lost) client.drop('before-init', hub.lost);
    hub.lost = 0;
  } else if (standIn.replaces !== undefined) client.retire();

  const captureException = (...[thrown, details, event]: CallArguments): unknown =>
    event instanceof Event
      ? reportHeard(standIn, client, event)
      : client.captureException(thrown, details);
  standIn.options = client.options;
  standIn.engine = Object.assign(Object.create(client) as Client, { captureException });
  replay(standIn, client);
}
