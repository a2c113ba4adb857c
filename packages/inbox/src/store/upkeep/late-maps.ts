import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ErrorReport, Frame } from '@firebreak/core';
import { regroup } from '@firebreak/report';
import { missingMaps } from '@firebreak/server/internal';
import type { Database } from '../sqlite/database';
import type { Writer } from '../sqlite/writer';
import { readError, type StoredError } from '../stored-error';
import { applyRevisions, ERRORS_PER_STEP, type Revision } from './regroup';

/** The app's own and the most wanted first. Scripts beyond these wait until some are found. */
const MAX_SCRIPTS = 2000;

export type Symbolicate = (event: ErrorReport) => Promise<ErrorReport>;

interface Script {
  id: number;
  url: string;
  debugId: string;
}

/** Asks with one frame, since a stored event would load the maps of all its other scripts as well. */
async function hasArrived({ url, debugId }: Script, symbolicate: Symbolicate): Promise<boolean> {
  const probe = {
    type: 'error',
    exceptions: [{ name: 'Error', message: '', stack: `    at probe (${url}:1:1)` }],
    debugIds: debugId ? { [url]: debugId } : {},
  };
  const answer = await symbolicate(probe as ErrorReport);
  const frame = answer.exceptions[0]?.frames?.[0];
  // An address that reads differently in this frame proves nothing, and would be redone for ever.
  const isUnderstood = frame && (!frame.unmapped || frame.file === url);
  return Boolean(isUnderstood) && missingMaps(answer).length === 0;
}

/** A map that an event was first read with may have been deleted since. */
function bestOf(before: Frame[] | undefined, after: Frame[] | undefined): Frame[] | undefined {
  if (!before || !after) return after ?? before;
  const mapped = (frames: Frame[]): number => frames.filter(({ unmapped }) => !unmapped).length;
  if (before.length !== after.length) return mapped(after) >= mapped(before) ? after : before;
  return after.map((frame, index) => {
    const earlier = before[index]!;
    return frame.unmapped && !earlier.unmapped ? earlier : frame;
  });
}

async function remapReport(stored: ErrorReport, symbolicate: Symbolicate): Promise<ErrorReport> {
  const fresh = await symbolicate(stored);
  return regroup({
    ...fresh,
    componentFrames: bestOf(stored.componentFrames, fresh.componentFrames),
    exceptions: fresh.exceptions.map((exception, index) => ({
      ...exception,
      frames: bestOf(stored.exceptions[index]?.frames, exception.frames),
    })),
  });
}

/** While its maps loaded, a full report may have replaced the error, or its twin may have come. */
function isUnchanged(database: Database, before: StoredError): boolean {
  const now = readError(database, before.seq);
  return now?.own.reduced === before.own.reduced && now?.server?.id === before.server?.id;
}

/** Reads the stored errors of each script whose map has arrived again. Resolves with their number. */
export async function applyLateMaps(
  database: Database,
  writer: Writer,
  symbolicate: Symbolicate,
): Promise<number> {
  async function remapSome({ id }: Script, after: number): Promise<number[]> {
    const seqs = database.column(
      `SELECT seq FROM unmapped WHERE map_id = :id AND seq > :after ORDER BY seq LIMIT ${ERRORS_PER_STEP}`,
      { id, after },
    );
    if (seqs.length === 0) return seqs;
    const revised: [StoredError, Revision][] = [];
    for (const stored of seqs.map((seq) => readError(database, seq)!)) {
      const own = await remapReport(stored.own, symbolicate);
      const server = stored.server && (await remapReport(stored.server, symbolicate));
      revised.push([stored, { seq: stored.seq, own, server }]);
    }
    await writer.write(() => {
      const current = revised.filter(([before]) => isUnchanged(database, before));
      applyRevisions(
        database,
        current.map(([, revision]) => revision),
      );
    });
    return seqs;
  }

  const scripts = database.all<Script>(
    `SELECT id, url, debug_id AS debugId FROM missing_maps
     ORDER BY debug_id = '', is_own DESC, events DESC LIMIT ${MAX_SCRIPTS}`,
  );
  let remapped = 0;
  for (const script of scripts) {
    if (!(await hasArrived(script, symbolicate))) continue;
    for (let after = 0; !writer.isStopped(); await nextTurn()) {
      const seqs = await remapSome(script, after);
      if (seqs.length === 0) break;
      remapped += seqs.length;
      after = seqs.at(-1)!;
    }
  }
  return remapped;
}
