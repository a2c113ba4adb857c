import { toSendResult, type Batch, type SendOptions, type Transport } from '@firebreak/core';
import { destinationsOf, type HandlersOptions } from '@firebreak/fullstack';

const HOP_HEADER = 'x-firebreak-hop';

/** Never from a request's Host header, with which a visitor could have reports sent anywhere. */
function ownEndpoint(): string | undefined {
  const { __NEXT_PRIVATE_ORIGIN: ownServer, VERCEL_URL: deployment } = process.env;
  const origin = deployment ? `https://${deployment}` : ownServer;
  const path = process.env.FIREBREAK_BUILT_ENDPOINT;
  return origin && path ? origin + path : undefined;
}

/** Middleware that fails for every request fails for our own too, which must start no loop. */
export const isOwnHop = ({ path, headers }: { path: string; headers: object }): boolean =>
  HOP_HEADER in headers && path === process.env.FIREBREAK_BUILT_ENDPOINT;

/** False unless it was the relay that answered, and not a login page or a failing middleware. */
async function handToRoute(batch: Batch, { signal }: SendOptions): Promise<boolean> {
  const url = ownEndpoint();
  if (!url) return false;
  const headers = { 'content-type': 'application/json', [HOP_HEADER]: '1' };
  const body = JSON.stringify(batch);
  const response = await fetch(url, { method: 'POST', headers, body, signal, redirect: 'manual' });
  return response.ok && 'accepted' in ((await response.json()) as object);
}

/**
 * The edge runtime cannot read the maps, so its reports go to the app's own route, which can.
 * Where that cannot be reached they go straight to the destinations, with the frames they have.
 */
export function createEdgeTransport(options: HandlersOptions): Transport {
  return async (batch, sendOptions) => {
    if (await handToRoute(batch, sendOptions).catch(() => false)) return {};
    const results = await Promise.all(
      destinationsOf(options).map(async (send) => toSendResult(await send(batch, sendOptions))),
    );
    return results.find(({ retry }) => retry) ?? results[0] ?? {};
  };
}
