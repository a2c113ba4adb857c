import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { checkProject, openDevReceiver, type FirebreakOptions } from '@firebreak/bundler';
import type { Receiver } from '@firebreak/receiver';
import { getDevLink, setDevLink } from '../dev-link';
import { createDevMaps } from './dev-maps';
import type { NextConfig, Redirect } from './next-config';

const INBOX_PATH = '/__firebreak';

/**
 * The inbox has a loopback port of its own. `next dev` listens on every address, and a route
 * handler cannot tell who is asking.
 */
async function serveInbox(open: () => Promise<Receiver>): Promise<string> {
  const server = createServer((request, response) => {
    open().then(
      (receiver) => receiver.middleware(request, response),
      (error) => response.writeHead(500).end(String(error)),
    );
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
}

async function start(config: NextConfig, options: FirebreakOptions): Promise<string> {
  const root = process.cwd();
  const maps = createDevMaps(root, config);
  let opening: Promise<Receiver> | undefined;
  const open = (): Promise<Receiver> =>
    (opening ??= openDevReceiver(root, { maps, print: console.warn }));
  const inbox = serveInbox(open);
  setDevLink({ maps, inbox, relay: async (request) => (await open()).relay(request) });
  void checkProject(root, options, console.warn);
  return inbox;
}

export function forDevelopment(config: NextConfig, options: FirebreakOptions): NextConfig {
  // A static export has no server of its own, and Next.js warns of any redirect in one.
  if (config.output === 'export') return config;
  return {
    ...config,
    // Next.js loads its configuration in several processes, and calls this in the one that serves.
    async redirects() {
      const destination = await (getDevLink()?.inbox ?? start(config, options));
      const toInbox: Redirect = {
        source: INBOX_PATH,
        destination,
        permanent: false,
        basePath: false,
      };
      return [toInbox, ...((await config.redirects?.()) ?? [])];
    },
  };
}
