import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { initTRPC, TRPCError } from '@trpc/server';
import { createHTTPHandler } from '@trpc/server/adapters/standalone';
import { buildSchema, graphql } from 'graphql';
import { generate } from 'openapi-typescript-codegen';
import { bundle } from '../support/bundle';
import { htmlPage } from '../support/site';

const t = initTRPC.create({ isDev: false });
const failing = (code) =>
  t.procedure
    .input((input) => input)
    .query(() => Promise.reject(new TRPCError({ code, message: 'Not now' })));
const trpc = createHTTPHandler({
  basePath: '/trpc/',
  router: t.router({
    order: { byId: failing('NOT_FOUND') },
    cart: { total: failing('INTERNAL_SERVER_ERROR') },
    me: t.procedure.query(() => 'PRIVATE'),
  }),
});

const schema = buildSchema(
  'type Query { order(note: String): String, cart(note: String): String }',
);
const refuse = () => Promise.reject(new Error('Not allowed'));

const OPENAPI = {
  openapi: '3.0.0',
  info: { title: 'Shop', version: '1' },
  servers: [{ url: '/shop' }],
  paths: Object.fromEntries(
    ['order', 'user'].map((name) => [
      `/${name}s/{id}`,
      {
        get: {
          operationId: name,
          parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' } }],
          responses: { 200: { description: 'Found' } },
        },
      },
    ]),
  ),
};

/** The status and the body. Under /rest they are PostgREST's. */
async function answerTo(request: IncomingMessage, path: string): Promise<[number, unknown]> {
  const name = path.split('/').pop();
  if (path === '/graphql') {
    const { query: source, variables: variableValues }: any = await json(request);
    const rootValue = { order: refuse, cart: refuse };
    return [200, await graphql({ schema, source, variableValues, rootValue })];
  }
  if (path === '/jsonrpc') return [200, { error: { code: -32000, message: 'No funds' } }];
  if (!path.startsWith('/rest/')) return [404, { message: 'Not found' }];
  const blank = { details: null, hint: null };
  return name!.startsWith('secret')
    ? [403, { ...blank, code: '42501', message: `permission denied for table ${name}` }]
    : [
        406,
        { ...blank, code: 'PGRST116', message: 'Cannot coerce the result to a single JSON object' },
      ];
}

async function buildScript(): Promise<string> {
  const output = mkdtempSync(join(tmpdir(), 'firebreak-client-'));
  await generate({ input: OPENAPI, output });
  return bundle(`
    import * as all from './e2e/reports/fixtures/data-clients';
    import { DefaultService as generated } from ${JSON.stringify(output)};
    Object.assign(self, all, { generated });`).finally(() => rmSync(output, { recursive: true }));
}

/** Serves a page with data and RPC clients, and a backend for each in which calls fail. */
export async function startDataApi() {
  const script = await buildScript();
  const held: (() => void)[] = [];

  async function respond(request: IncomingMessage, response: ServerResponse) {
    const { pathname, searchParams } = new URL(request.url!, 'http://127.0.0.1');
    if (pathname.startsWith('/trpc/')) return trpc(request, response);
    if (pathname === '/')
      return response.writeHead(200, { 'content-type': 'text/html' }).end(htmlPage());
    if (pathname === '/app.js') return response.end(script);
    if (pathname === '/events') return response.writeHead(204).end();
    const [status, body] = await answerTo(request, pathname);
    const send = () =>
      response.writeHead(status, { 'content-type': 'application/json' }).end(JSON.stringify(body));
    if (searchParams.get('select') !== 'together') return send();
    // Two requests that were both under way for a while are answered at once.
    if (held.push(send) === 2) setTimeout(() => held.splice(0).forEach((each) => each()), 50);
  }

  const server = createServer((request, response) => void respond(request, response));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}
