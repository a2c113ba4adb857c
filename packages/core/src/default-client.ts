import { createCoreClient, type CoreClient } from './client';
import { getHub } from './hub';
import type { Client, Options, Platform } from './model';
import { attempt } from './support';

/** Puts a new client in the hub, in place of any other, and replays the calls that were waiting. */
export function startDefaultClient(options: Options, platform: Platform): Client {
  const hub = getHub();
  const client = createCoreClient(options, platform, hub.client as CoreClient | undefined);
  hub.client = client;
  if (hub.lost) client.drop('before-init', hub.lost);
  hub.lost = 0;
  for (const call of hub.queue.splice(0)) attempt(() => call(client));
  return client;
}
