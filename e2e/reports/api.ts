import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { bundle } from '../support/bundle';
import { htmlPage } from '../support/site';

export const SERVER_TRACE = 'aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa1';
const SERVER_TIMING = `db;dur=3, traceparent;desc="00-${SERVER_TRACE}-00f067aa0ba902b7-01"`;

function answerApi({ pathname, searchParams }: URL, response: ServerResponse) {
  if (searchParams.has('drop')) return response.destroy();
  if (searchParams.has('hang')) return;
  const said = searchParams.get('say') ?? 'Out of stock';
  response.writeHead(Number(searchParams.get('status') ?? 500), {
    'content-type': 'application/json',
    ...(searchParams.has('timing') && { 'server-timing': SERVER_TIMING }),
  });
  const isGraphQL = pathname.endsWith('graphql');
  response.end(JSON.stringify(isGraphQL ? { errors: [{ message: said }] } : { message: said }));
}

/** Serves a page with the HTTP clients, and under /api whatever the query asks for. */
export async function startApi() {
  let script = await bundle(
    `import * as all from './e2e/reports/fixtures/clients'; Object.assign(self, all)`,
  );
  const server = createServer(async (request, response) => {
    const url = new URL(request.url!, 'http://127.0.0.1');
    await text(request).catch(() => '');
    if (url.pathname.startsWith('/api')) answerApi(url, response);
    else if (url.pathname === '/events') response.writeHead(204).end();
    else if (url.pathname === '/app.js')
      response.writeHead(200, { 'cache-control': 'no-store' }).end(script);
    else if (url.pathname.endsWith('.png')) response.writeHead(404).end();
    else {
      if (url.searchParams.has('timing')) response.setHeader('server-timing', SERVER_TIMING);
      response.writeHead(200, { 'content-type': 'text/html' }).end(htmlPage());
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    /** Replaces the page's script. */
    serve: (code: string) => void (script = code),
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

/**
 * An expression that starts the SDK with `options`, runs `code`, and gives the errors as they are
 * sent. In `code`, `unhandled(promise)` waits until the browser has announced a rejection.
 */
export const reportsOf = (code: string, options = '') => `(async () => {
  const sent = [];
  sdk.init({ endpoint: '/events', storage: false, beforeSend: (event) => (sent.push(event), event), ${options} });
  const next = (type) => new Promise((resolve) => addEventListener(type, resolve, { once: true }));
  const unhandled = () => next('unhandledrejection');
  ${code};
  await sdk.close();
  return JSON.parse(JSON.stringify(sent.filter(({ type }) => type === 'error')));
})()`;
