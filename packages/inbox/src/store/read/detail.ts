import type { ErrorReport } from '@firebreak/core';
import type { Feedback, GroupDetail, RelatedError, ShownEvent } from '../../api';
import type { Database } from '../sqlite/database';
import { readError, readLatestError, reportOf, type StoredError } from '../stored-error';
import { HOUR_MS } from '../time';
import { readBreakdown } from './breakdown';
import { readGroup, toScope } from './group-stats';

export const FEEDBACK = 'SELECT id, time, message, user FROM feedback JOIN events USING (seq)';

/** The id that a group has now, for a link from before it merged into another. */
export function currentGroupId(database: Database, id: string): string {
  const merged = database.value<string>(
    'SELECT group_id FROM former_ids WHERE id = :id AND id NOT IN (SELECT id FROM groups)',
    { id },
  );
  return merged ?? id;
}

/** A server error that its browser twin stands for is shown as that twin. */
function findEvent(database: Database, eventId: string): StoredError | undefined {
  const seq = database.value(
    `SELECT iif(side IS 'server' AND unpaired = 0, ifnull(partner.seq, events.seq), events.seq)
     FROM events LEFT JOIN twins USING (seq) LEFT JOIN events AS partner ON partner.id = partner_id
     WHERE events.id = :eventId`,
    { eventId },
  );
  return seq === undefined ? undefined : readError(database, seq);
}

/** The error that came before a blank screen. */
function readCause(database: Database, { category, extra }: ErrorReport): RelatedError | undefined {
  const { errorId } = { ...extra } as { errorId?: unknown };
  if (category !== 'blank-screen' || typeof errorId !== 'string') return undefined;
  return database.all<RelatedError>(
    `SELECT events.id AS eventId, group_id AS groupId, name, message
     FROM events JOIN errors USING (seq) JOIN groups ON groups.id = group_id WHERE events.id = :errorId`,
    { errorId },
  )[0];
}

function showEvent(database: Database, groupId: string, stored: StoredError): ShownEvent {
  const { seq, time, userAgent, own, server } = stored;
  const event = reportOf(stored);
  const neighbour = (side: '<' | '>', order: 'ASC' | 'DESC'): string | undefined =>
    database.value<string>(
      `SELECT id FROM errors JOIN events USING (seq)
       WHERE group_id = :groupId AND count > 0 AND (time, seq) ${side} (:time, :seq)
       ORDER BY time ${order}, seq ${order} LIMIT 1`,
      { groupId, time, seq },
    );
  const recovered = database.value('SELECT recovered FROM errors WHERE seq = :seq', { seq });
  return {
    ...{ event, time, userAgent },
    olderId: neighbour('<', 'DESC'),
    newerId: neighbour('>', 'ASC'),
    recovered: recovered === undefined ? undefined : recovered > 0,
    twin: server && { serverId: server.id, browserMessage: own.exceptions[0]?.message ?? '' },
    cause: readCause(database, event),
  };
}

function readResolution(database: Database, groupId: string): GroupDetail['resolution'] {
  const [row] = database.all<{ time: number; release: string; awaitsRelease: number }>(
    `SELECT decided_at AS time, broken_release AS release, awaits_release AS awaitsRelease
     FROM groups WHERE id = :groupId AND status = 'resolved'`,
    { groupId },
  );
  return row && { ...row, awaitsRelease: row.awaitsRelease > 0 };
}

/** A group with one of its events: the one named while that is stored, or else the latest. */
export function readDetail(
  database: Database,
  askedId: string,
  eventId: string | undefined,
  now: number,
): GroupDetail | undefined {
  // An event may have changed its group since the link was made, and then the link follows it.
  const named = eventId ? findEvent(database, eventId) : undefined;
  const groupId =
    database.value<string>('SELECT group_id FROM errors WHERE seq = :seq', {
      seq: named?.seq ?? null,
    }) ?? currentGroupId(database, askedId);
  const firstHour = database.value('SELECT min(hour) FROM hourly WHERE group_id = :groupId', {
    groupId,
  });
  const trendSince = (firstHour ?? 0) * HOUR_MS;
  const group = readGroup(database, groupId, toScope({}, now), { trendSince, now });
  if (!group) return undefined;

  const stored = named ?? readLatestError(database, groupId);
  return {
    group,
    ...(stored && showEvent(database, groupId, stored)),
    eventIsGone: Boolean(eventId && !named) || undefined,
    resolution: readResolution(database, groupId),
    breakdown: readBreakdown(database, groupId),
    releases: database.all(
      `SELECT release, sum(count) AS count FROM hourly WHERE group_id = :groupId
       GROUP BY release ORDER BY max(last_seen) DESC LIMIT 10`,
      { groupId },
    ),
    feedback: database.all<Feedback>(
      `${FEEDBACK} WHERE group_id = :groupId ORDER BY time DESC LIMIT 50`,
      { groupId },
    ),
  };
}
