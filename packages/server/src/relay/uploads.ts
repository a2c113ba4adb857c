import { withDeadline } from '../deadline';
import type { Limits } from './limits';
import { Refusal, tryLater } from './refusal';

/** An upload costs little until its bytes come, so many more may wait than are worked on. */
const UPLOADS_PER_SLOT = 8;
const DISPLACED_WAIT_MS = 2000;

interface Upload {
  sender: string;
  bytes: number;
  giveUp: (refusal: Refusal) => void;
}

export const tooLarge = (maxBytes: number, when = ''): Refusal =>
  new Refusal(413, `The body is over the limit of ${maxBytes} bytes${when}`);

/**
 * Bodies on their way in. When there are too many, the sender with the most loses its oldest, so
 * stalled uploads can never keep a new one out.
 */
export class Uploads {
  readonly #limits: Limits;
  /** Oldest first. */
  readonly #open = new Set<Upload>();
  #bytes = 0;

  constructor(limits: Limits) {
    this.#limits = limits;
  }

  /** Resolves with the body's chunks. Senders that cannot be told apart share one `sender`. */
  async read(request: Request, sender: string): Promise<Uint8Array[]> {
    const { maxBodyBytes, timeoutMs } = this.#limits;
    if (Number(request.headers.get('content-length')) > maxBodyBytes) throw tooLarge(maxBodyBytes);

    let upload!: Upload;
    const displaced = new Promise<never>((_, giveUp) => (upload = { sender, bytes: 0, giveUp }));
    this.#open.add(upload);
    this.#makeRoom();
    try {
      return await withDeadline(
        timeoutMs,
        () => new Refusal(408, `The body did not arrive within ${timeoutMs} ms`),
        () => Promise.race([this.#readChunks(request, upload), displaced]),
      );
    } finally {
      this.#close(upload);
    }
  }

  async #readChunks(request: Request, upload: Upload): Promise<Uint8Array[]> {
    const { maxBodyBytes } = this.#limits;
    const reader = request.body?.getReader();
    const chunks: Uint8Array[] = [];
    while (reader) {
      const { done, value } = await reader.read().catch(() => {
        throw new Refusal(408, 'The body was cut short');
      });
      if (done) break;
      if (!this.#open.has(upload)) throw new Refusal(408, 'The body came too late');
      // The stream is left open: cancelling it makes some servers hang up before they answer.
      if (upload.bytes + value.length > maxBodyBytes) throw tooLarge(maxBodyBytes);
      chunks.push(value);
      upload.bytes += value.length;
      this.#bytes += value.length;
      this.#makeRoom();
    }
    return chunks;
  }

  #close(upload: Upload): void {
    if (this.#open.delete(upload)) this.#bytes -= upload.bytes;
  }

  #makeRoom(): void {
    const { maxConcurrent, maxBodyBytes } = this.#limits;
    while (
      this.#open.size > maxConcurrent * UPLOADS_PER_SLOT ||
      this.#bytes > maxConcurrent * maxBodyBytes
    ) {
      const upload = this.#oldestOfBusiestSender();
      this.#close(upload);
      upload.giveUp(tryLater(429, 'Too many unfinished uploads', DISPLACED_WAIT_MS));
    }
  }

  #oldestOfBusiestSender(): Upload {
    const counts = new Map<string, number>();
    for (const { sender } of this.#open) counts.set(sender, (counts.get(sender) ?? 0) + 1);
    return [...this.#open].reduce((chosen, upload) =>
      counts.get(upload.sender)! > counts.get(chosen.sender)! ? upload : chosen,
    );
  }
}
