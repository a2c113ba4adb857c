const peers = new WeakMap<Request, string>();

/** A `Request` has no place for the address at the other end of its socket. */
export function rememberPeer(request: Request, address: string | undefined): void {
  if (address) peers.set(request, address);
}

export const peerOf = (request: Request): string | undefined => peers.get(request);
