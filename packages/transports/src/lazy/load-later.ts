import type { LazyTransport, Transport } from '@firebreak/core';

/**
 * Stands in for the transport that `load` makes. While that cannot be loaded its batches fail, and
 * so wait in the outbox that `destination` names.
 */
export function loadLater(destination: string, load: () => Promise<Transport>): Transport {
  let loaded: Transport | undefined;
  let loading: Promise<Transport> | undefined;

  function loadOnce(): Promise<Transport> {
    loading ??= load().then(
      (transport) => (loaded = transport),
      (failure: unknown) => {
        loading = undefined;
        throw failure;
      },
    );
    return loading;
  }

  // Once it is there the request starts at once, as it must on a page that is being left.
  const transport: LazyTransport = async (batch, options) =>
    (loaded ?? (await loadOnce()))(batch, options);
  transport.destination = destination;
  transport.preload = () => void loadOnce().catch(() => {});
  return transport;
}
