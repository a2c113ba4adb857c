import { inTime } from '../deadline';
import { createSymbolicator, type Symbolicator, type SymbolicatorOptions } from '../symbolicate';
import { createWarnings, guardLogger } from '../warnings';
import { parseBatch, type ParsedBatch } from '../wire/parse-batch';
import { correctClock } from './clock';
import { createCors, type Origins } from './cors';
import { describeBrowser } from './describe-browser';
import { isBrowserReport, parseCrashReports } from './crash-reports';
import { createForwarder, type Destination } from './forward';
import { resolveLimits, type Limits } from './limits';
import { MemoryBudget } from './memory-budget';
import { inflate, isGzipped, parseBody } from './parse-body';
import { Refusal, tryLater } from './refusal';
import { createIdentifier, type IdentifyOptions, type Sender } from './senders/identify';
import { createSenderLimit } from './senders/limit';
import { rememberSender } from './senders/peer';
import { Slots } from './slots';
import { createBatchSymbolicator } from './symbolicate-batch';
import { describeTestErrors } from './test-errors';
import { Uploads } from './uploads';
import { weigh } from './weight';

const BUSY_WAIT_MS = 2000;

interface Arrival {
  request: Request;
  sender: Sender | undefined;
  now: number;
}

type Weighed = ParsedBatch & { weight: number };

export type Handler = (request: Request) => Promise<Response>;

export interface HandlerOptions extends SymbolicatorOptions, IdentifyOptions {
  /** Where symbolicated batches go. A batch is acknowledged once all of them are done with it. */
  forward: Destination | Destination[];
  /** One to share with other code, in place of `maps` and `cacheBytes`. */
  symbolicator?: Symbolicator;
  /**
   * Other origins whose pages may post here, as strings or anchored patterns, or '*' for any.
   * Listed ones may send credentials. The handler's own origin always may post.
   */
  origins?: Origins;
  /**
   * Runs before the body is read. A falsy answer is a 401, which the client tries for a minute and
   * then drops. Throwing is a 503, so that the client keeps the batch.
   */
  authorize?: (request: Request) => boolean | Promise<boolean>;
  limits?: Partial<Limits>;
  /** Hears of refused requests, invalid events and failing destinations. Default: the console. */
  onError?: (error: Error) => void;
}

/** Receives batches: validates, symbolicates, groups and forwards them. */
export function createHandler(options: HandlerOptions): Handler {
  const { forward, origins = [], authorize } = options;
  const destinations = [forward].flat();
  if (destinations.length === 0 || destinations.some((send) => typeof send !== 'function')) {
    throw new TypeError('createHandler needs `forward`: a function, or a list of functions');
  }
  const limits = resolveLimits(options.limits);
  const report = guardLogger(options.onError);
  const corsHeaders = createCors(origins);
  const identify = createIdentifier(options);
  const senderLimit = createSenderLimit(
    limits.maxPerSender,
    options.limits?.maxPerSender !== undefined,
    createWarnings(options.onWarning),
  );
  const uploads = new Uploads(limits);
  const slots = new Slots(limits.maxConcurrent, limits.timeoutMs * 2);
  const memory = new MemoryBudget(limits.maxMemoryBytes, limits.timeoutMs * 3);
  const symbolicator = options.symbolicator ?? createSymbolicator(options);
  // Half, so that slow maps and a slow destination together fit in the client's time-out.
  const symbolicateAll = createBatchSymbolicator(symbolicator, limits.timeoutMs / 2, report);
  const forwardToAll = createForwarder(destinations, limits, report);

  /** Only the relay's own work takes a place. Uploads and each destination have their own. */
  function work<Result>(task: () => Promise<Result>): Promise<Result> {
    if (!slots.isFull()) return slots.occupy(task);
    throw tryLater(503, `Over the limit of ${limits.maxConcurrent} requests`, BUSY_WAIT_MS);
  }

  async function checkAccess(request: Request): Promise<void> {
    if (!authorize) return;
    const isAllowed = await work(() =>
      inTime('authorize', limits.timeoutMs, () => authorize(request)),
    );
    if (!isAllowed) throw new Refusal(401, 'Not authorized');
  }

  /** Not async, so that only one body at a time is in memory before it has been weighed. */
  function read(bytes: Uint8Array, { request, sender, now }: Arrival): Weighed {
    const body = parseBody(bytes, limits.maxValues);
    const parsed = isBrowserReport(request)
      ? parseCrashReports(body.json, request, { sender: sender?.key ?? '', now, limits })
      : parseBatch(body.json, limits, body.depth);
    if (sender) senderLimit.charge(sender, parsed.batch.events.length, body.bytes);
    const weight = weigh(parsed.batch, body, limits.maxValues);
    if (memory.hasRoom(weight)) return { ...parsed, weight };
    const over = `Over the limit of ${limits.maxMemoryBytes} bytes for batches in progress`;
    throw tryLater(503, `${over} (maxMemoryBytes)`, BUSY_WAIT_MS);
  }

  async function deliver(parsed: ParsedBatch, { request, sender, now }: Arrival): Promise<object> {
    const { invalid, ignored } = parsed;
    const batch = correctClock(parsed.batch, now);
    const { events, isDeferred } = await work(() => symbolicateAll(batch.events));
    if (sender) rememberSender(events, sender.key);
    if (events.length > 0 || !isDeferred) {
      for (const problem of invalid) report(new Error(`Left out an invalid event: ${problem}`));
      await forwardToAll({ ...batch, events, ...describeBrowser(request) });
    }
    if (isDeferred) throw tryLater(503, 'Source maps are still loading', BUSY_WAIT_MS);
    const tests = describeTestErrors(events);
    return { accepted: events.length, ignored, ...(invalid.length > 0 && { invalid }), tests };
  }

  async function receive(request: Request): Promise<object> {
    if (request.method !== 'POST') {
      throw new Refusal(405, 'Send batches with POST', { allow: 'POST, OPTIONS' });
    }
    const sender = identify(request);
    if (sender) senderLimit.admit(sender);
    await checkAccess(request);

    const arrival = { request, sender, now: Date.now() };
    const gzipped = isGzipped(request);
    const chunks = await uploads.read(request, sender?.key ?? '');
    const bytes = await work(() => inflate(chunks, gzipped, limits.maxBodyBytes));
    const parsed = read(bytes, arrival);
    return memory.occupy(parsed.weight, () => deliver(parsed, arrival));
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
      return Response.json(await receive(request), { headers });
    } catch (error) {
      const { status, message, headers: more } = toRefusal(error);
      return Response.json({ error: message }, { status, headers: { ...headers, ...more } });
    }
  };
}
