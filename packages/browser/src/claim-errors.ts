import {
  frameLines,
  getHub,
  matchesAny,
  scriptUrl,
  type Claim,
  type Client,
  type Exception,
  type Plugin,
  type PluginClient,
} from '@firebreak/core';
import { isPageOrWorker } from './environment';
import type { GlobalEvent } from './global-errors';
import { GLOBAL_EVENTS, listen } from './listen';

/** The innermost first. */
function scriptsOf(event: GlobalEvent): string[] {
  const thrown = Object(event.error ?? event.reason) as Partial<Exception>;
  const frames = typeof thrown.stack === 'string' ? frameLines(thrown) : [];
  return [...frames.map((frame) => scriptUrl(frame)), event.filename].filter(Boolean);
}

/** The innermost frame that any client calls its own decides. Undefined for the default client. */
function claimOn(event: GlobalEvent): Claim | undefined {
  const { claims = [], client } = getHub();
  const shellUrls = (client as PluginClient | undefined)?.options?.ownUrls;
  for (const url of scriptsOf(event)) {
    const claim = claims.find(({ ownUrls }) => matchesAny(ownUrls, url));
    if (claim || matchesAny(shellUrls, url)) return claim;
  }
}

/** Gives an independent client the uncaught errors of its `ownUrls`, which no other client then gets. */
export function claimErrors(report: (client: Client, event: GlobalEvent) => void): Plugin {
  return (client) => {
    const { ownUrls } = (client as PluginClient).options;
    if (!Array.isArray(ownUrls) || !isPageOrWorker()) return;
    const hub = getHub();
    const claim: Claim = { ownUrls, covers: (event) => claimOn(event as GlobalEvent) === claim };
    // The latest comes first: one that is mounted inside another, or that replaces it.
    hub.claims = [claim, ...(hub.claims ?? [])];
    const stop = listen(GLOBAL_EVENTS, (event: GlobalEvent) => {
      if (claim.covers(event)) report(client, event);
    });
    return () => {
      hub.claims = hub.claims?.filter((other) => other !== claim);
      stop();
    };
  };
}
