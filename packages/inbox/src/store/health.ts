import type { VitalEvent } from '@firebreak/core';
import type { Health, Release } from '../api';
import type { Database } from './database';
import { FEEDBACK } from './detail';

const MAX_RELEASES = 30;

/** By nearest rank: the smallest value that at least three quarters of the samples don't exceed. */
function readVitals(database: Database, release: string): Release['vitals'] {
  const counts = database.all<{ name: VitalEvent['name']; samples: number }>(
    'SELECT name, count(*) AS samples FROM vitals WHERE release = :release GROUP BY name',
    { release },
  );
  const vitals: Release['vitals'] = {};
  for (const { name, samples } of counts) {
    const p75 = database.value(
      `SELECT value FROM vitals WHERE release = :release AND name = :name
       ORDER BY value LIMIT 1 OFFSET :offset`,
      { release, name, offset: Math.ceil(samples * 0.75) - 1 },
    );
    vitals[name] = { p75: p75!, samples };
  }
  return vitals;
}

export function readHealth(database: Database): Health {
  const releases = database.all<Omit<Release, 'vitals'>>(
    `SELECT release, max(latest) AS lastSeen, sum(errors) AS errors,
       sum(sessions) AS sessions, sum(crashed) AS crashedSessions
     FROM (
       SELECT release, min(last_seen) AS earliest, max(last_seen) AS latest,
         sum(count) AS errors, 0 AS sessions, 0 AS crashed FROM hourly GROUP BY release
       UNION ALL SELECT release, min(time), max(time), 0, count(DISTINCT session_id),
         count(DISTINCT iif(crashed, session_id, NULL)) FROM sessions GROUP BY release
       UNION ALL SELECT release, min(time), max(time), 0, 0, 0 FROM vitals GROUP BY release
     )
     GROUP BY release ORDER BY min(earliest) DESC, release DESC LIMIT ${MAX_RELEASES}`,
  );
  return {
    releases: releases.map((row) => ({ ...row, vitals: readVitals(database, row.release) })),
    dropped: database.all('SELECT reason, count FROM dropped ORDER BY count DESC'),
    feedback: database.all(
      `${FEEDBACK} WHERE group_id IS NULL OR group_id NOT IN (SELECT id FROM groups)
       ORDER BY time DESC LIMIT 50`,
    ),
  };
}
