// The entry of the worker threads, built as dist/firebreak-map-worker.js.
import { parentPort } from 'node:worker_threads';
import { isRecord } from '@firebreak/report';
import { runJob, type JobReply, type JobRequest } from './jobs';

function buffersIn(value: unknown): ArrayBuffer[] {
  if (ArrayBuffer.isView(value)) return [value.buffer as ArrayBuffer];
  return isRecord(value) ? Object.values(value).flatMap(buffersIn) : [];
}

function reply(message: JobReply): void {
  parentPort?.postMessage(message, buffersIn(message));
}

parentPort?.on('message', (request: JobRequest) => {
  try {
    reply({ output: runJob(request) });
  } catch (error) {
    reply({ failure: (error as Error).message });
  }
});
reply({});
