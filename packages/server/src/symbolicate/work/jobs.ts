import { analyseSites, analyseSource } from '../source/analyse-source';
import { packMap } from '../maps/pack-map';

/** The work that can take long. Each is a pure function of plain data, so any thread can run it. */
export const JOBS = { packMap, analyseSource, analyseSites };

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;

export interface JobRequest {
  name: JobName;
  input: unknown;
}

/** The thread's first message is an empty one, which says that it has started. */
export interface JobReply {
  output?: unknown;
  failure?: string;
}

export function runJob({ name, input }: JobRequest): unknown {
  return JOBS[name](input as never);
}
