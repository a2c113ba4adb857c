import type { Worker } from 'node:worker_threads';
import { nodeBuiltin } from '../../node-builtin';
import type { JobReply, JobRequest } from './jobs';

const WORKER_FILE = 'firebreak-map-worker.js';
/** Ending a thread gives back the memory that its parsing took. */
const IDLE_MS = 10_000;

/** This module is built into dist/ or a folder of it. A bundled server leaves the file behind. */
function findWorkerFile(): string | undefined {
  const [fs, url] = [nodeBuiltin('node:fs'), nodeBuiltin('node:url')];
  const path = nodeBuiltin('node:path');
  if (!fs || !url || !path) return undefined;
  const here = path.dirname(url.fileURLToPath(import.meta.url));
  return ['.', '..'].map((up) => path.join(here, up, WORKER_FILE)).find(fs.existsSync);
}

function nextReply(worker: Worker): Promise<JobReply> {
  return new Promise<JobReply>((resolve, reject) => {
    worker.once('message', resolve).once('error', reject);
    worker.once('exit', () => reject(new Error('The thread that parses maps has stopped.')));
  }).finally(() => worker.removeAllListeners('error').removeAllListeners('exit'));
}

async function startWorker(): Promise<Worker | undefined> {
  try {
    const [file, threads] = [findWorkerFile(), nodeBuiltin('node:worker_threads')];
    if (!file || !threads) return undefined;
    // The process's own flags may preload an app's instrumentation.
    const worker = new threads.Worker(file, { execArgv: [] });
    await nextReply(worker);
    return worker;
  } catch {
    return undefined;
  }
}

/** A worker thread that takes one job at a time, and exists only while there are some. */
export class Thread {
  #worker: Worker | undefined;
  #isUnavailable = false;
  #queue: Promise<unknown> = Promise.resolve();
  #idleTimer: NodeJS.Timeout | undefined;

  /** Resolves with nothing where no thread can be started. `transfer` is then left as it was. */
  async run(request: JobRequest, transfer: ArrayBuffer[]): Promise<JobReply | undefined> {
    if (this.#isUnavailable) return undefined;
    const reply = this.#queue.then(() => this.#runNow(request, transfer));
    this.#queue = reply.catch(() => undefined);
    return reply;
  }

  async #runNow(request: JobRequest, transfer: ArrayBuffer[]): Promise<JobReply | undefined> {
    clearTimeout(this.#idleTimer);
    const worker = (this.#worker ??= await startWorker());
    if (!worker) {
      this.#isUnavailable = true;
      return undefined;
    }
    try {
      worker.ref();
      worker.postMessage(request, transfer);
      const reply = await nextReply(worker);
      worker.unref();
      this.#idleTimer = setTimeout(() => this.#stop(), IDLE_MS);
      this.#idleTimer.unref?.();
      return reply;
    } catch (error) {
      this.#stop();
      throw error;
    }
  }

  #stop(): void {
    void this.#worker?.terminate();
    this.#worker = undefined;
  }
}
