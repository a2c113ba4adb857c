import { unescape } from 'node:querystring';
import type { Receiver, ReceiverOptions } from '@firebreak/receiver';
import type { Connect, PreviewServer, ResolvedConfig, ViteDevServer } from 'vite';
import { openDevReceiver } from './receiver';
import { hasSqlite } from './sqlite';

const INBOX_PATH = '/__firebreak/';
const WITHOUT_INBOX =
  'printed here. For the inbox, use Node 22.13 or later, or run: npm install --save-dev libsql';

type Server = ViteDevServer | PreviewServer;

export interface EndpointSettings {
  endpoint: string;
  maps: ReceiverOptions['maps'];
  /** The names that Vite answers to, besides localhost. */
  allowedHosts: readonly string[] | true | undefined;
}

function openReceiver(
  { root, logger }: ResolvedConfig,
  { endpoint, maps, allowedHosts }: EndpointSettings,
  isAnnounced: boolean,
): Promise<Receiver> {
  const hosts = allowedHosts === true ? [] : (allowedHosts ?? []);
  return openDevReceiver(
    root,
    {
      endpoint,
      inboxPath: INBOX_PATH,
      maps,
      origins: hosts.filter((host) => !host.startsWith('.')).map((host) => `https://${host}`),
      print: (text) => logger.warn(text),
    },
    { saysWhyNoInbox: !isAnnounced },
  );
}

/** `onAnnounced` is not called where Vite prints no addresses, as in a server of the app's own. */
function announceInbox(server: Server, onAnnounced: () => void): void {
  const printUrls = server.printUrls.bind(server);
  server.printUrls = () => {
    printUrls();
    const [local] = server.resolvedUrls?.local ?? [];
    if (!local) return;
    const place = hasSqlite() ? new URL(INBOX_PATH, local).href : WITHOUT_INBOX;
    server.config.logger.info(`  ➜  Errors:  ${place}`);
    onAnnounced();
  };
}

/** Vite serves any file of the project, and the database would get past the inbox's access rules. */
const hideOwnFiles: Connect.NextHandleFunction = ({ url = '' }, response, next) => {
  const [path = ''] = url.split('?', 1);
  if (!/[/\\]\.firebreak[/\\]/i.test(unescape(path))) return next();
  response.writeHead(403).end(`The folder .firebreak is not served. The inbox is at ${INBOX_PATH}`);
};

/** Makes a dev or preview server take reports and show the inbox. Nothing loads until one is asked for. */
export function serveEndpoint(server: Server, settings: EndpointSettings): void {
  let isAnnounced = false;
  let opening: Promise<Receiver> | undefined;
  const open = (): Promise<Receiver> =>
    (opening ??= openReceiver(server.config, settings, isAnnounced));
  const withSlash = (path: string): string => (path.endsWith('/') ? path : `${path}/`);

  server.middlewares.use(hideOwnFiles);
  server.middlewares.use((request, response, next) => {
    const path = withSlash(request.url?.split('?', 1)[0] ?? '');
    if (path !== withSlash(settings.endpoint) && !path.startsWith(INBOX_PATH)) return next();
    open().then((receiver) => receiver.middleware(request, response, next), next);
  });

  announceInbox(server, () => (isAnnounced = true));
  // No plugin hook runs when a preview server closes.
  const close = server.close.bind(server);
  server.close = async () => {
    await close();
    await (await opening?.catch(() => undefined))?.close();
  };
}
