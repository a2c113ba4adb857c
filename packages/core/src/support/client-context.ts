import type { Drop, Options, Platform } from '../model';
import type { FaultBarrier, Log } from './fault-barrier';

/** Whether events may be stored and sent. The pipeline changes it. */
export interface Consent {
  isGranted: boolean;
}

/** What every stage of one client is given. */
export interface ClientContext {
  options: Readonly<Options>;
  consent: Consent;
  platform: Platform;
  /** Also names this client in storage. */
  sessionId: string;
  barrier: FaultBarrier;
  log: Log;
  drop: Drop;
  /** For a set-up that loses reports: says so whether or not `debug` is on. */
  warnOnce: (problem: string, cause?: unknown) => void;
}
