import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import { withDeadline } from './deadline';
import { Refusal } from './refusal';

const tooLarge = (maxBytes: number, when = ''): Refusal =>
  new Refusal(413, `The body is over the limit of ${maxBytes} bytes${when}`);

async function readBytes(request: Request, maxBytes: number, signal: AbortSignal): Promise<Buffer> {
  if (Number(request.headers.get('content-length')) > maxBytes) throw tooLarge(maxBytes);
  const reader = request.body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  while (reader && !signal.aborted) {
    const { done, value } = await reader.read().catch(() => {
      throw new Refusal(408, 'The body was cut short');
    });
    if (done) break;
    size += value.length;
    // The stream is left open: cancelling it makes some servers hang up before they answer.
    if (size > maxBytes) throw tooLarge(maxBytes);
    chunks.push(value);
  }
  return Buffer.concat(chunks);
}

async function decompress(bytes: Buffer, maxBytes: number): Promise<Buffer> {
  try {
    return await promisify(gunzip)(bytes, { maxOutputLength: maxBytes });
  } catch (error) {
    if (error instanceof RangeError) throw tooLarge(maxBytes, ' after decompression');
    throw new Refusal(400, 'The body is not gzip, though Content-Encoding says so');
  }
}

/** Reads a JSON body of any content type, within the limits. */
export async function readJson(
  request: Request,
  { maxBodyBytes, timeoutMs }: { maxBodyBytes: number; timeoutMs: number },
): Promise<unknown> {
  const encoding = request.headers.get('content-encoding')?.toLowerCase() || 'identity';
  if (encoding !== 'identity' && encoding !== 'gzip') {
    throw new Refusal(415, 'Content-Encoding must be gzip or absent');
  }
  const received = await withDeadline(
    timeoutMs,
    () => new Refusal(408, `The body did not arrive within ${timeoutMs} ms`),
    (signal) => readBytes(request, maxBodyBytes, signal),
  );
  const bytes = encoding === 'gzip' ? await decompress(received, maxBodyBytes) : received;
  try {
    // TextDecoder drops a byte-order mark, which JSON.parse would reject.
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch (error) {
    throw new Refusal(400, `The body is not UTF-8 JSON: ${(error as Error).message}`);
  }
}
