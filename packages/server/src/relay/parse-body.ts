import { measureJson, type JsonSize } from '../wire/measure-json';
import { Refusal } from './refusal';
import { tooLarge } from './uploads';
import { tooManyValues } from './weight';

/** Gzip inflates up to a thousandfold, and some runtimes inflate all that they are given at once. */
const GZIP_PIECE_BYTES = 2048;

export interface Body extends JsonSize {
  json: unknown;
  /** After decompression. */
  bytes: number;
}

export function isGzipped({ headers }: Request): boolean {
  const encoding = headers.get('content-encoding')?.toLowerCase() || 'identity';
  if (encoding !== 'identity' && encoding !== 'gzip') {
    throw new Refusal(415, 'Content-Encoding must be gzip or absent');
  }
  return encoding === 'gzip';
}

async function feed(stream: WritableStream, chunks: Uint8Array[]): Promise<void> {
  const writer = stream.getWriter();
  for (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += GZIP_PIECE_BYTES) {
      await writer.write(chunk.subarray(at, at + GZIP_PIECE_BYTES));
    }
  }
  await writer.close();
}

async function gunzip(chunks: Uint8Array[], maxBytes: number): Promise<Uint8Array[]> {
  const { readable, writable } = new DecompressionStream('gzip');
  // The reader hears of the same failure.
  feed(writable, chunks).catch(() => undefined);
  const reader = readable.getReader();
  const inflated: Uint8Array[] = [];
  for (let size = 0; size <= maxBytes;) {
    const { done, value } = await reader.read().catch(() => {
      throw new Refusal(400, 'The body is not gzip, though Content-Encoding says so');
    });
    if (done) return inflated;
    inflated.push(value);
    size += value.length;
  }
  reader.cancel().catch(() => undefined);
  throw tooLarge(maxBytes, ' after decompression');
}

function join(chunks: Uint8Array[]): Uint8Array {
  if (chunks.length === 1) return chunks[0]!;
  const whole = new Uint8Array(chunks.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const chunk of chunks) {
    whole.set(chunk, at);
    at += chunk.length;
  }
  return whole;
}

export async function inflate(
  chunks: Uint8Array[],
  gzipped: boolean,
  maxBytes: number,
): Promise<Uint8Array> {
  return join(gzipped ? await gunzip(chunks, maxBytes) : chunks);
}

/** Reads a JSON body of any content type. */
export function parseBody(bytes: Uint8Array, maxValues: number): Body {
  // TextDecoder drops a byte-order mark, which JSON.parse would reject.
  const text = new TextDecoder().decode(bytes);
  const size = measureJson(text, maxValues);
  if (size.values > maxValues) throw tooManyValues(maxValues);
  try {
    return { json: JSON.parse(text), bytes: bytes.length, ...size };
  } catch (error) {
    throw new Refusal(400, `The body is not UTF-8 JSON: ${(error as Error).message}`);
  }
}
