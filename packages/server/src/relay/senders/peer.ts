const peers = new WeakMap<Request, string>();

/** A `Request` has no place for the address at the other end of its socket. */
export function rememberPeer(request: Request, address: string | undefined): void {
  if (address) peers.set(request, address);
}

export const peerOf = (request: Request): string | undefined => peers.get(request);

const senders = new WeakMap<object, string>();

/** An address is no part of an event, and is neither forwarded nor stored. The inbox evicts by it. */
export function rememberSender(events: object[], key: string): void {
  for (const event of events) senders.set(event, key);
}

export const senderOf = (event: object): string | undefined => senders.get(event);
