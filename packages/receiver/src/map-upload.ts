import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { problem, type Routes } from '@firebreak/inbox';
import type { Handler } from '@firebreak/server';
import {
  hasNewerFormat,
  inspectMap,
  isMapTooLarge,
  normalizeDebugId,
} from '@firebreak/server/internal';
import * as v from 'valibot';
import { addMap, hasMap } from './map-folder';

export const DEFAULT_MAX_MAP_MEGABYTES = 100;

const MAX_QUESTION_BYTES = 2 ** 20;
const MAX_NAMES = 20;
/** Uploads that are being received or wait for their turn may hold this many of the largest maps. */
const MAPS_IN_MEMORY = 2;
/** Only names that match are ever joined to the folder's path. */
const SCRIPT_NAME = /^(?!\.\.?$)[^/\\:\p{Cc}]{1,240}$/u;

const question = v.object({
  maps: v.array(v.object({ debugId: v.string(), bytes: v.optional(v.number()) })),
});

class Refused extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const tooLarge = (maxBytes: number): Refused =>
  new Refused(413, `It is over the limit of ${maxBytes / 2 ** 20} MiB`);

/** Stops reading at the limit, or when `onChunk` throws. */
async function readBody(
  request: Request,
  maxBytes: number,
  onChunk?: (bytes: number) => void,
): Promise<Buffer> {
  if (Number(request.headers.get('content-length')) > maxBytes) throw tooLarge(maxBytes);
  const reader = request.body?.getReader();
  const chunks: Uint8Array[] = [];
  for (let size = 0; reader;) {
    const { done, value } = await reader.read().catch(() => {
      throw new Refused(400, 'The body was cut short');
    });
    if (done) break;
    if ((size += value.length) > maxBytes) throw tooLarge(maxBytes);
    onChunk?.(value.length);
    chunks.push(value);
  }
  return Buffer.concat(chunks);
}

async function unpack(request: Request, body: Buffer, maxBytes: number): Promise<Buffer> {
  if (request.headers.get('content-encoding') !== 'gzip') return body;
  return promisify(gunzip)(body, { maxOutputLength: maxBytes, chunkSize: 2 ** 20 }).catch(
    (error) => {
      throw error instanceof RangeError
        ? tooLarge(maxBytes)
        : new Refused(400, 'The body is not whole gzip');
    },
  );
}

function toDebugId(text: string | null): string {
  const debugId = normalizeDebugId(text ?? '');
  if (!debugId) throw new Refused(400, `${JSON.stringify(text?.slice(0, 50))} is not a debug ID`);
  return debugId;
}

async function checkMap(content: Buffer, debugId: string): Promise<void> {
  const found = await inspectMap(content).catch((error: Error) => {
    if (isMapTooLarge(error)) throw new Refused(413, error.message);
    throw new Refused(400, `It is not a source map: ${error.message}`);
  });
  if (found.debugId && found.debugId !== debugId) {
    throw new Refused(400, `It is the map of another debug ID, ${found.debugId}`);
  }
}

/** What `firebreak upload` talks to: one route says which maps are lacking, and one takes a map. */
export function createUploadRoutes(folder: string, maxMegabytes: number): Routes {
  const maxBytes = maxMegabytes * 2 ** 20;
  let heldBytes = 0;
  let queue: Promise<unknown> = Promise.resolve();

  /** A small body may unpack to a large map, so one at a time is unpacked and checked. */
  async function receiveInTurn(request: Request, use: (map: Buffer) => Promise<void>) {
    let ownBytes = 0;
    try {
      const body = await readBody(request, maxBytes, (bytes) => {
        ownBytes += bytes;
        heldBytes += bytes;
        if (heldBytes > MAPS_IN_MEMORY * maxBytes)
          throw new Refused(503, 'Too many uploads at once');
      });
      const turn = queue.then(async () => use(await unpack(request, body, maxBytes)));
      queue = turn.catch(() => undefined);
      await turn;
    } finally {
      heldBytes -= ownBytes;
    }
  }

  async function listMissing(request: Request): Promise<object> {
    const body = await readBody(request, MAX_QUESTION_BYTES);
    const text = (await unpack(request, body, MAX_QUESTION_BYTES)).toString();
    const asked = v.safeParse(v.pipe(v.string(), v.parseJson(), question), text);
    if (!asked.success) throw new Refused(400, 'Expected { "maps": [{ "debugId": "…" }] }');
    const missing: string[] = [];
    for (const { debugId, bytes } of asked.output.maps) {
      if (!(await hasMap(folder, toDebugId(debugId), bytes))) missing.push(debugId);
    }
    return { missing, maxBytes };
  }

  async function take(request: Request): Promise<object> {
    const { searchParams } = new URL(request.url);
    const debugId = toDebugId(searchParams.get('id'));
    // A script whose name is no safe file name is still found by its debug ID.
    const names = searchParams
      .getAll('name')
      .filter((name) => SCRIPT_NAME.test(name))
      .slice(0, MAX_NAMES);

    await receiveInTurn(request, async (content) => {
      await checkMap(content, debugId);
      await addMap(folder, { debugId, names, content });
    });
    return { debugId };
  }

  const answering =
    (work: (request: Request) => Promise<object>): Handler =>
    async (request) => {
      if (await hasNewerFormat(folder)) {
        return problem(409, "The server's maps folder has a newer format: upgrade firebreak there");
      }
      try {
        return Response.json(await work(request));
      } catch (error) {
        if (error instanceof Refused) return problem(error.status, error.message);
        throw error;
      }
    };

  return { 'POST /api/maps/missing': answering(listMissing), 'PUT /api/maps': answering(take) };
}
