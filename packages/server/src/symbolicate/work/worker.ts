// The entry of the worker threads, built as dist/firebreak-map-worker.js.
import { parentPort } from 'node:worker_threads';
import { isRecord } from '@firebreak/report';
import type { JobName, JobReply, JobRequest } from './jobs';

/** A thread has one kind of job, and loading a parser that it never uses would double its start. */
const LOADERS: Record<JobName, () => Promise<(input: never) => unknown>> = {
  packMap: async () => (await import('../maps/pack-map')).packMap,
  analyseSource: async () => (await import('../source/analyse-source')).analyseSource,
  analyseSites: async () => (await import('../source/analyse-source')).analyseSites,
};

function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return isRecord(value) ? Object.values(value).flatMap(buffersIn) : [];
}

function reply(message: JobReply): void {
  parentPort?.postMessage(message, buffersIn(message));
}

async function run({ name, input }: JobRequest): Promise<void> {
  try {
    const job = await LOADERS[name]();
    reply({ output: job(input as never) });
  } catch (error) {
    reply({ failure: (error as Error).message });
  }
}

parentPort?.on('message', (request: JobRequest) => void run(request));
reply({});
