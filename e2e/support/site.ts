import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join } from 'node:path';
import { text } from 'node:stream/consumers';

const TYPES: Record<string, string> = { '.js': 'text/javascript', '.css': 'text/css' };

/** Answers a batch in place of the usual 204. Return false to accept it after all. */
export type Fault = (response: ServerResponse, batch: any) => unknown;

export interface SiteOptions {
  /** Path to content. Anything but .js and .css is served as HTML. */
  files?: Record<string, string>;
  /** A folder to serve, read on every request. */
  folder?: string;
  headers?: Record<string, string>;
}

export const htmlPage = (script = '/app.js') =>
  `<!doctype html><html lang="en"><meta charset="utf-8"><title>Test</title><div id="root"></div><script src="${script}"></script></html>`;

/** A loopback server with pages and, at POST /events, an endpoint that records batches. */
export async function startSite({ files = {}, folder, headers = {} }: SiteOptions) {
  const site = {
    url: '',
    files,
    fault: undefined as Fault | undefined,
    /** Answers a GET in place of the file. Return false to serve that after all. */
    fileFault: undefined as ((response: ServerResponse, path: string) => unknown) | undefined,
    /** Every POST, accepted or not. */
    requests: [] as { at: number; headers: IncomingMessage['headers']; batch: any }[],
    /** The accepted batches. */
    batches: [] as any[],
    /** Accepted events, once per id, as a receiver would keep them. */
    events: (type = 'error'): any[] => {
      const all = site.batches.flatMap((batch) => batch.events);
      const unique = all.filter((event, at) => all.findIndex(({ id }) => id === event.id) === at);
      return unique.filter((event) => event.type === type);
    },
    close: async () => {
      server.closeAllConnections();
      await once(server.close(), 'close');
    },
  };

  async function receive(request: IncomingMessage, response: ServerResponse) {
    const batch = JSON.parse(await text(request));
    site.requests.push({ at: Date.now(), headers: request.headers, batch });
    response.setHeader('access-control-allow-origin', '*');
    if (site.fault && site.fault(response, batch) !== false) return;
    site.batches.push(batch);
    response.writeHead(204).end();
  }

  async function serve(path: string, response: ServerResponse) {
    if (site.fileFault && (await site.fileFault(response, path)) !== false) return;
    const onDisk = () => folder && readFile(join(folder, path === '/' ? 'index.html' : path));
    const content = site.files[path] ?? (await Promise.resolve(onDisk()).catch(() => undefined));
    if (content === undefined) response.writeHead(404).end();
    else {
      const type = `${TYPES[extname(path)] ?? 'text/html'}; charset=utf-8`;
      response.writeHead(200, { 'content-type': type, ...headers }).end(content);
    }
  }

  const server = createServer((request, response) => {
    const { pathname } = new URL(request.url!, site.url);
    const isBatch = request.method === 'POST' && pathname === '/events';
    (isBatch ? receive(request, response) : serve(pathname, response)).catch(() =>
      response.destroy(),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  site.url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return site;
}

export type Site = Awaited<ReturnType<typeof startSite>>;
