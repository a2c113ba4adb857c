import type { Drop, Options, Platform } from '../model';
import type { FaultBarrier, Log } from './fault-barrier';

/** What every stage of one client is given. */
export interface ClientContext {
  /** `consent` changes with `setConsent`, and nothing else does. */
  options: Options;
  platform: Platform;
  /** Also names this client in storage. */
  sessionId: string;
  barrier: FaultBarrier;
  log: Log;
  drop: Drop;
  /** For a set-up that loses reports: says so whether or not `debug` is on. */
  warnOnce: (problem: string, cause?: unknown) => void;
}
