import type { ErrorReport } from '@firebreak/core';
import type { Feedback, GroupDetail } from '../api';
import type { Database } from './database';
import { readGroup, toScope } from './group-stats';

export const FEEDBACK = 'SELECT id, time, message, user FROM feedback JOIN events USING (seq)';

interface StoredError {
  seq: number;
  time: number;
  body: string;
  userAgent: string | null;
}

const ERRORS_OF_GROUP = 'errors JOIN events USING (seq) WHERE group_id = :groupId';
const STORED_ERROR = `SELECT seq, time, body, user_agent AS userAgent FROM ${ERRORS_OF_GROUP}`;

/** A group with one of its events: the one named, or else the latest. */
export function readDetail(
  database: Database,
  groupId: string,
  eventId: string | undefined,
  now: number,
): GroupDetail | undefined {
  const group = readGroup(database, groupId, toScope({}, now), { now });
  const [stored] = eventId
    ? database.all<StoredError>(`${STORED_ERROR} AND id = :eventId`, { groupId, eventId })
    : database.all<StoredError>(`${STORED_ERROR} ORDER BY time DESC, seq DESC LIMIT 1`, {
        groupId,
      });
  if (!group || !stored) return undefined;

  const { seq, time } = stored;
  const neighbour = (side: '<' | '>', order: 'ASC' | 'DESC'): string | undefined =>
    database.value<string>(
      `SELECT id FROM ${ERRORS_OF_GROUP} AND (time, seq) ${side} (:time, :seq)
       ORDER BY time ${order}, seq ${order} LIMIT 1`,
      { groupId, time, seq },
    );
  return {
    group,
    event: JSON.parse(stored.body) as ErrorReport,
    time,
    userAgent: stored.userAgent ?? undefined,
    olderId: neighbour('<', 'DESC'),
    newerId: neighbour('>', 'ASC'),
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
