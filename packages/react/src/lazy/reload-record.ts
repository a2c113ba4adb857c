import { attempt, captureEvent, type RecoveryEvent } from '@firebreak/core';
import type { ReportClient } from '../report';

const KEY = 'firebreak:reload:1';
const QUIET_MS = 60_000;
const STAY_UP_MS = 3000;
const MAX_REMEMBERED = 20;

/** What a tab remembers across reloads, in sessionStorage. The key carries the format's version. */
interface ReloadRecord {
  /** The failures that have had their one reload. */
  tried: string[];
  /** No reload before this time, unless the last one turns out to have worked. */
  quietUntil: number;
  /** The reload whose outcome is still to be reported. */
  pending?: { errorId: string; startedAt: number; boundary?: string };
}

let isLeaving = false;

function read(): ReloadRecord {
  const stored = attempt(() => JSON.parse(sessionStorage.getItem(KEY)!) as ReloadRecord | null);
  return Array.isArray(stored?.tried) ? stored : { tried: [], quietUntil: 0 };
}

function write(record: ReloadRecord): boolean | undefined {
  return attempt(() => {
    sessionStorage.setItem(KEY, JSON.stringify(record));
    return true;
  });
}

export function mayReload(failure: string): boolean {
  const { tried, quietUntil } = read();
  return !tried.includes(failure) && !(Date.now() < quietUntil);
}

/** False when the reload can't be recorded, since then nothing would stop a loop. */
export function recordReload(failure: string, pending: ReloadRecord['pending']): boolean {
  const tried = [...read().tried, failure].slice(-MAX_REMEMBERED);
  isLeaving = !!write({ tried, quietUntil: Date.now() + QUIET_MS, pending });
  return isLeaving;
}

function reportOutcome(
  outcome: RecoveryEvent['outcome'],
  endedAt: number,
  client?: ReportClient,
): void {
  const { tried, quietUntil, pending } = read();
  if (!pending || isLeaving) return;
  write({ tried, quietUntil: outcome === 'recovered' ? 0 : quietUntil });
  // A chunk that is first needed long after the reload says nothing about it.
  if (endedAt > quietUntil) return;
  (client ?? { captureEvent }).captureEvent({
    type: 'recovery',
    errorId: pending.errorId,
    outcome,
    via: 'reload',
    attempts: 1,
    durationMs: endedAt - pending.startedAt,
    boundary: pending.boundary,
  });
}

/** An effect for a lazy component: if it stays up, the reload that led to this page has worked. */
export function confirmReload(client?: ReportClient): (() => void) | undefined {
  if (!read().pending) return;
  const upSince = Date.now();
  const timer = setTimeout(() => reportOutcome('recovered', upSince, client), STAY_UP_MS);
  return () => clearTimeout(timer);
}

export function reportFailedReload(client?: ReportClient): void {
  reportOutcome('gave-up', Date.now(), client);
}
