import type { SymbolicatorOptions } from '../symbolicate';
import { parseBatch } from '../wire/parse-batch';
import { createCors, type Origins } from './cors';
import { inTime } from './deadline';
import { createForwarder, type Destination } from './forward';
import { resolveLimits, type Limits } from './limits';
import { readJson } from './read-json';
import { Refusal, tryLater } from './refusal';
import { createBatchSymbolicator } from './symbolicate-batch';

const BUSY_WAIT_MS = 2000;

export type Handler = (request: Request) => Promise<Response>;

export interface HandlerOptions extends SymbolicatorOptions {
  /** Where symbolicated batches go. A batch is acknowledged once all of them are done with it. */
  forward: Destination | Destination[];
  /** Other origins whose pages may post here. The handler's own origin always may. */
  origins?: Origins;
  /** Runs before the body is read. A falsy answer is a 401. */
  authorize?: (request: Request) => boolean | Promise<boolean>;
  limits?: Partial<Limits>;
  /** Hears of refused requests, invalid events and failing destinations. Default: the console. */
  onError?: (error: Error) => void;
}

/** Messages quote the sender, whose line breaks and escape sequences stay out of the log. */
function warn({ message }: Error): void {
  console.warn(`[firebreak] ${message.replace(/\p{Cc}/gu, ' ')}`);
}

/** Receives batches: validates, symbolicates, groups and forwards them. */
export function createHandler(options: HandlerOptions): Handler {
  const { forward, origins = [], authorize, limits: given, onError = warn, ...rest } = options;
  const destinations = [forward].flat();
  if (destinations.length === 0 || destinations.some((send) => typeof send !== 'function')) {
    throw new TypeError('createHandler needs `forward`: a function, or a list of functions');
  }
  const limits = resolveLimits(given);
  const corsHeaders = createCors(origins);
  // Half, so that slow maps and a slow destination together fit in the client's time-out.
  const symbolicateAll = createBatchSymbolicator(rest, limits.timeoutMs / 2, report);
  const forwardToAll = createForwarder(destinations, limits.timeoutMs, report);
  let inProgress = 0;

  function report(error: Error): void {
    // A failing logger, be it async or not, must not change the answer.
    new Promise((resolve) => resolve(onError(error))).catch(() => warn(error));
  }

  async function receive(request: Request): Promise<object> {
    if (authorize && !(await inTime('authorize', limits.timeoutMs, () => authorize(request)))) {
      throw new Refusal(401, 'Not authorized');
    }
    const { batch, invalid, ignored } = parseBatch(await readJson(request, limits), limits);
    for (const problem of invalid) report(new Error(`Left out an invalid event: ${problem}`));
    const events = await symbolicateAll(batch.events);
    const userAgent = request.headers.get('user-agent');
    await forwardToAll({ ...batch, events, ...(userAgent && { userAgent }) });
    return { accepted: events.length, ignored, ...(invalid.length > 0 && { invalid }) };
  }

  async function admit(request: Request): Promise<object> {
    if (request.method !== 'POST') {
      throw new Refusal(405, 'Send batches with POST', { allow: 'POST, OPTIONS' });
    }
    if (inProgress >= limits.maxConcurrent) {
      throw tryLater(503, `Over the limit of ${limits.maxConcurrent} requests`, BUSY_WAIT_MS);
    }
    inProgress++;
    return receive(request).finally(() => inProgress--);
  }

  function toRefusal(error: unknown): Refusal {
    if (!(error instanceof Refusal)) {
      report(new Error(`Could not handle a request: ${String(error)}`, { cause: error }));
      return tryLater(503, 'The relay could not handle the request', BUSY_WAIT_MS);
    }
    // Destinations have been reported already, and logging would add to an overload.
    const passing = 'retry-after' in error.headers;
    if (!passing) report(new Error(`Refused a request with ${error.status}: ${error.message}`));
    return error;
  }

  return async (request) => {
    let headers: Record<string, string> = {};
    try {
      headers = corsHeaders(request);
      if (request.method === 'OPTIONS') return new Response(null, { status: 204, headers });
      return Response.json(await admit(request), { headers });
    } catch (error) {
      const { status, message, headers: more } = toRefusal(error);
      return Response.json({ error: message }, { status, headers: { ...headers, ...more } });
    }
  };
}
