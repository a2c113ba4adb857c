import { createCapturer, type Capturer, type Scope } from './capture';
import type { CapturedError, Drop, ErrorReport, Options, Platform } from './model';
import { createLedger } from './outbox';
import type { createPipeline, Pipeline } from './pipeline';
import { createEventRules, type EventRules } from './prepare';
import { newId, type ClientContext, type Consent, type FaultBarrier, type Log } from './support';

export type ErrorListener = (error: CapturedError) => void;

/** What a client has from the start. */
export interface ClientBasics {
  options: Options;
  consent: Consent;
  platform: Platform;
  barrier: FaultBarrier;
  log: Log;
  scope: Scope;
  listeners: Set<ErrorListener>;
}

export interface Stages {
  capturer: Capturer;
  rules: EventRules;
  pipeline: Pipeline;
  drop: Drop;
}

/** Wires the stages together. A client puts this off until its first capture or idle time. */
export function createStages(basics: ClientBasics, startPipeline: typeof createPipeline): Stages {
  const { barrier, log, scope, listeners } = basics;
  const ledger = createLedger(log);
  const { drop } = ledger;
  const warned = new Set<string>();

  function warnOnce(problem: string, cause: unknown = ''): void {
    if (warned.has(problem)) return;
    warned.add(problem);
    console.warn(`[firebreak] ${problem}`, cause);
  }

  function notify(event: ErrorReport): void {
    // A report about another page says nothing of this one.
    if (!listeners.size || event.sessionId !== context.sessionId) return;
    const error = rules.preview(event);
    if (error) listeners.forEach((listener) => barrier.run(() => listener(error)));
  }

  const context: ClientContext = { ...basics, sessionId: newId(), drop, warnOnce };
  const rules = createEventRules(context);
  const pipeline = startPipeline(context, rules, ledger);
  return { capturer: createCapturer(context, scope, pipeline.room, notify), rules, pipeline, drop };
}
