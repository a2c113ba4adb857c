import { TOTALS } from './version-2-totals';

/** What each stored event weighs and whom it belongs to, so that eviction finds the largest. */
const SIZES = `
  DROP INDEX events_by_type; -- events.ordinal is 0 from here on

  -- An error's bucket is its group, and any other event's is its release.
  CREATE TABLE sizes (
    seq INTEGER PRIMARY KEY REFERENCES events ON DELETE CASCADE,
    type TEXT NOT NULL,
    bucket TEXT NOT NULL,
    bytes INTEGER NOT NULL
  );
  CREATE INDEX sizes_by_bucket ON sizes (type, bucket);
  CREATE TABLE buckets (
    type TEXT, name TEXT,
    events INTEGER NOT NULL,
    bytes INTEGER NOT NULL,
    repeated INTEGER NOT NULL, -- it has had more than one event
    latest INTEGER NOT NULL,
    PRIMARY KEY (type, name)
  ) WITHOUT ROWID;
  CREATE INDEX buckets_by_events ON buckets (type, events DESC, repeated, latest);
  CREATE INDEX buckets_by_bytes ON buckets (type, bytes) WHERE events > 1;
  CREATE TABLE stored (type TEXT PRIMARY KEY, events INTEGER NOT NULL, bytes INTEGER NOT NULL);

  CREATE TRIGGER size_added AFTER INSERT ON sizes BEGIN
    INSERT INTO buckets VALUES (new.type, new.bucket, 1, new.bytes, 0, new.seq)
      ON CONFLICT DO UPDATE SET
        events = events + 1, bytes = bytes + new.bytes, repeated = 1, latest = max(latest, new.seq);
    INSERT INTO stored VALUES (new.type, 1, new.bytes)
      ON CONFLICT DO UPDATE SET events = events + 1, bytes = bytes + new.bytes;
  END;
  CREATE TRIGGER size_removed AFTER DELETE ON sizes BEGIN
    UPDATE buckets SET events = events - 1, bytes = bytes - old.bytes
      WHERE type = old.type AND name = old.bucket;
    DELETE FROM buckets WHERE type = old.type AND name = old.bucket AND events = 0;
    UPDATE stored SET events = events - 1, bytes = bytes - old.bytes WHERE type = old.type;
  END;

  INSERT INTO sizes
    SELECT seq, type, coalesce(group_id, sessions.release, vitals.release, ''), octet_length(body)
    FROM events LEFT JOIN errors USING (seq) LEFT JOIN sessions USING (seq) LEFT JOIN vitals USING (seq);
`;

/** Filled for the errors of schema 1 when they are regrouped, which grouping = 0 asks for. */
const ERROR_INDEXES = `
  ALTER TABLE errors ADD COLUMN grouping INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE errors ADD COLUMN impact TEXT; -- 'broken', 'uncaught' or 'noise'
  ALTER TABLE errors ADD COLUMN recovered INTEGER; -- NULL until a boundary reports an outcome
  ALTER TABLE errors ADD COLUMN bot_session TEXT;
  CREATE INDEX errors_by_grouping ON errors (grouping);
  CREATE INDEX errors_by_bot ON errors (bot_session) WHERE bot_session IS NOT NULL;

  -- What key:value finds. A breakdown counts the shown values; the rest are other names for them.
  CREATE TABLE facets (
    seq INTEGER REFERENCES errors ON DELETE CASCADE,
    key TEXT COLLATE NOCASE,
    value TEXT COLLATE NOCASE,
    group_id TEXT NOT NULL,
    shown INTEGER NOT NULL,
    PRIMARY KEY (seq, key, value)
  ) WITHOUT ROWID;
  CREATE INDEX facets_by_key ON facets (key, group_id, value);

  CREATE TABLE twins (
    seq INTEGER PRIMARY KEY REFERENCES events ON DELETE CASCADE,
    key TEXT NOT NULL,
    side TEXT NOT NULL,
    time INTEGER NOT NULL,
    unpaired REAL NOT NULL, -- the occurrences that the other side has not accounted for
    partner_id TEXT,
    server_body TEXT -- in the browser's row: a copy, so that eviction cannot part the two
  );
  CREATE INDEX twins_by_key ON twins (key, side, time);

  CREATE TABLE missing_maps (
    id INTEGER PRIMARY KEY,
    url TEXT NOT NULL,
    debug_id TEXT NOT NULL,
    reason TEXT NOT NULL,
    is_own INTEGER NOT NULL, -- the app's script, and not a third party's
    events INTEGER NOT NULL DEFAULT 0,
    UNIQUE (url, debug_id)
  );
  CREATE TABLE unmapped (
    seq INTEGER REFERENCES errors ON DELETE CASCADE,
    map_id INTEGER,
    PRIMARY KEY (seq, map_id)
  ) WITHOUT ROWID;
  CREATE INDEX unmapped_by_map ON unmapped (map_id);
  CREATE TRIGGER unmapped_added AFTER INSERT ON unmapped BEGIN
    UPDATE missing_maps SET events = events + 1 WHERE id = new.map_id;
  END;
  CREATE TRIGGER unmapped_removed AFTER DELETE ON unmapped BEGIN
    UPDATE missing_maps SET events = events - 1 WHERE id = old.map_id;
    DELETE FROM missing_maps WHERE id = old.map_id AND events = 0;
  END;

  -- A recovery counts through its error's row.
  DROP INDEX recoveries_by_group;
  ALTER TABLE recoveries DROP COLUMN group_id;
  ALTER TABLE sessions ADD COLUMN page_broken INTEGER; -- NULL when the client did not say
  DROP INDEX sessions_by_release;
  CREATE INDEX sessions_by_release ON sessions (release, session_id, crashed, page_broken, time);
`;

const TRIAGE = `
  ALTER TABLE groups RENAME COLUMN resolved_at TO decided_at;
  ALTER TABLE groups ADD COLUMN broken_release TEXT NOT NULL DEFAULT ''; -- the newest one, when resolved
  ALTER TABLE groups ADD COLUMN awaits_release INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE groups ADD COLUMN spiked_at INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE groups ADD COLUMN route TEXT NOT NULL DEFAULT '';
  ALTER TABLE groups ADD COLUMN origin TEXT NOT NULL DEFAULT ''; -- 'server' or 'reduced'
  UPDATE groups SET broken_release = release WHERE status = 'resolved';
  CREATE INDEX groups_by_last_seen ON groups (last_seen);

  -- Links to a group that has merged into another keep working.
  CREATE TABLE former_ids (
    id TEXT PRIMARY KEY,
    group_id TEXT NOT NULL REFERENCES groups ON DELETE CASCADE
  );
  CREATE INDEX former_ids_by_group ON former_ids (group_id);

  CREATE TABLE alerts (
    group_id TEXT REFERENCES groups ON DELETE CASCADE,
    kind TEXT,
    due_at INTEGER NOT NULL,
    PRIMARY KEY (group_id, kind)
  );

  CREATE TABLE releases (
    release TEXT, environment TEXT,
    first_seen INTEGER NOT NULL,
    received_at INTEGER NOT NULL,
    PRIMARY KEY (release, environment)
  ) WITHOUT ROWID;
  CREATE INDEX releases_by_environment ON releases (environment, first_seen);
  INSERT INTO releases
    SELECT release, environment, min(time), max(received_at) FROM (
      SELECT release, environment, time, received_at FROM errors JOIN events USING (seq)
      UNION ALL SELECT release, substr(ifnull(body ->> 'environment', ''), 1, 200), time, received_at
        FROM sessions JOIN events USING (seq)
    ) GROUP BY release, environment;
`;

export const VERSION_2 = [TOTALS, SIZES, ERROR_INDEXES, TRIAGE].join('');
