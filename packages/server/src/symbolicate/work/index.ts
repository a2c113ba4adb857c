import { runJob, type JobInput, type JobName, type JobOutput } from './jobs';
import { Thread } from './thread';
import { inTurn } from './turns';

export { inTurn };

/** Up to these sizes a job takes a few milliseconds, which is less than starting a thread. */
const MAX_INLINE_BYTES: Record<JobName, number> = {
  packMap: 200_000,
  analyseSource: 12_000,
  analyseSites: 12_000,
};

/** One each, so that a huge map does not keep the sources of other maps waiting. */
const threads: Partial<Record<JobName, Thread>> = {};

/** Runs a job without stalling the event loop, where the runtime has threads. */
export async function perform<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  { bytes, transfer = [] }: { bytes: number; transfer?: ArrayBuffer[] },
): Promise<JobOutput<Name>> {
  const request = { name, input };
  const isLong = bytes > MAX_INLINE_BYTES[name];
  const reply = isLong ? await (threads[name] ??= new Thread()).run(request, transfer) : undefined;
  if (reply?.failure !== undefined) throw new TypeError(reply.failure);
  return (reply ? reply.output : await inTurn(() => runJob(request))) as JobOutput<Name>;
}
