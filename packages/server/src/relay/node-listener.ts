import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Handler } from './handler';
import { rememberPeer } from './senders/peer';

const DRAIN_TIMEOUT_MS = 5000;

/** Express and Connect leave a parsed body, and the path before mounting, on the request. */
type NodeRequest = IncomingMessage & { body?: unknown; originalUrl?: string };

/** Fastify wraps both, and keeps the parsed body on its wrapper. */
type FastifyRequest = { raw: IncomingMessage; body?: unknown };
type FastifyReply = { raw: ServerResponse; hijack: () => unknown };

const BODY_IS_GONE =
  "Something read the request's body before the relay could. With Fastify, pass `request` and `reply` in place of their `raw`. Elsewhere, set the parsed body as `body` on the request, or put the relay before the body parser";

let hasWarned = false;

/** Unlike `Readable.toWeb`, this leaves the socket open for the answer when reading stops early. */
function streamOf(request: IncomingMessage): ReadableStream<Uint8Array> {
  const source: UnderlyingDefaultSource<Uint8Array> = {
    start(controller) {
      request.pause();
      request.on('data', (chunk: Buffer) => {
        request.pause();
        controller.enqueue(chunk);
      });
      request.on('end', () => controller.close());
      request.on('error', (error) => controller.error(error));
    },
    pull: () => void request.resume(),
    cancel: () => stopReading(request),
  };
  return new ReadableStream(source, { highWaterMark: 0 });
}

function stopReading(request: IncomingMessage): void {
  request.removeAllListeners('data').removeAllListeners('end');
}

/** A sender that is cut off while it writes sees a reset and not our answer, so it gets a moment. */
function discardRest(request: IncomingMessage): void {
  stopReading(request);
  request.resume();
  if (request.complete) return;
  const timer = setTimeout(() => request.destroy(), DRAIN_TIMEOUT_MS).unref();
  request.once('close', () => clearTimeout(timer));
}

function toRequest(request: NodeRequest, parsed: unknown): Request {
  const { method = 'GET' } = request;
  const headers = new Headers();
  for (const [name, value] of Object.entries(request.headers)) {
    if (value !== undefined && !name.startsWith(':')) headers.set(name, String(value));
  }
  const scheme = 'encrypted' in request.socket ? 'https' : 'http';
  const host = request.headers.host ?? request.headers[':authority'] ?? 'localhost';
  const path = request.originalUrl ?? request.url ?? '/';
  const url = new URL(path.startsWith('/') ? `.${path}` : path, `${scheme}://${String(host)}`);
  if (method === 'GET' || method === 'HEAD') return new Request(url, { method, headers });

  if (!request.readableEnded) {
    const init = { method, headers, body: streamOf(request), duplex: 'half' };
    return new Request(url, init);
  }
  // A body parser has read the stream, and has decompressed it too.
  headers.delete('content-encoding');
  headers.delete('content-length');
  const isRaw = typeof parsed === 'string' || parsed instanceof Uint8Array;
  const body = isRaw ? (parsed as BodyInit) : JSON.stringify(parsed);
  return new Request(url, { method, headers, body });
}

const hadBody = ({ headers }: IncomingMessage): boolean =>
  Number(headers['content-length']) > 0 || 'transfer-encoding' in headers;

async function respond(handler: Handler, incoming: NodeRequest, body: unknown): Promise<Response> {
  if (incoming.readableEnded && body === undefined && hadBody(incoming)) {
    if (!hasWarned) console.error(`[firebreak] ${BODY_IS_GONE}`);
    hasWarned = true;
    // The fault is not the sender's, which keeps its events until it is put right.
    return Response.json({ error: BODY_IS_GONE }, { status: 500 });
  }
  let request: Request;
  try {
    request = toRequest(incoming, body);
  } catch (error) {
    return Response.json({ error: `Malformed request: ${String(error)}` }, { status: 400 });
  }
  rememberPeer(request, incoming.socket.remoteAddress);
  return handler(request);
}

/** Adapts a handler to `node:http`, Express and Fastify, with or without a body parser before it. */
export function toNodeListener(
  handler: Handler,
): (
  request: IncomingMessage | FastifyRequest,
  response: ServerResponse | FastifyReply,
) => Promise<void> {
  return async (given, reply) => {
    const isFastify = 'hijack' in reply;
    if (isFastify) reply.hijack();
    const request = isFastify ? (given as FastifyRequest).raw : (given as IncomingMessage);
    const response = isFastify ? reply.raw : reply;
    try {
      const answer = await respond(handler, request, (given as NodeRequest).body);
      const body = new Uint8Array(await answer.arrayBuffer());
      response.statusCode = answer.status;
      answer.headers.forEach((value, name) => response.setHeader(name, value));
      response.end(body);
    } catch (error) {
      console.error('[firebreak] The handler failed:', error);
      if (!response.headersSent) response.statusCode = 500;
      response.end();
    }
    discardRest(request);
  };
}
