import type { Drop, Options, Platform } from '../model';
import type { FaultBarrier, Log } from './fault-barrier';

/** What every stage of one client is given. */
export interface ClientContext {
  options: Options;
  platform: Platform;
  /** Also names this client in storage. */
  sessionId: string;
  barrier: FaultBarrier;
  log: Log;
  drop: Drop;
}
