import { HOUR_MS } from '../time';

/**
 * `events` holds every event as it came. The other tables index it and follow it when rows are
 * deleted. An absent release, environment or category is ''.
 */
export const VERSION_1 = `
  CREATE TABLE events (
    seq INTEGER PRIMARY KEY,
    id TEXT NOT NULL UNIQUE,
    type TEXT NOT NULL,
    ordinal INTEGER NOT NULL, -- counts up within a type, for retention
    received_at INTEGER NOT NULL,
    user_agent TEXT,
    body TEXT NOT NULL
  );
  CREATE INDEX events_by_type ON events (type, ordinal);
  CREATE INDEX events_by_age ON events (received_at);

  CREATE TABLE groups (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    message TEXT NOT NULL,
    culprit TEXT NOT NULL,
    level TEXT NOT NULL,
    category TEXT NOT NULL,
    boundary TEXT NOT NULL,
    release TEXT NOT NULL,
    search_text TEXT NOT NULL,
    first_seen INTEGER NOT NULL,
    last_seen INTEGER NOT NULL,
    status TEXT NOT NULL DEFAULT 'open',
    resolved_at INTEGER
  );

  CREATE TABLE errors (
    seq INTEGER PRIMARY KEY REFERENCES events ON DELETE CASCADE,
    group_id TEXT NOT NULL,
    time INTEGER NOT NULL,
    count REAL NOT NULL,
    user TEXT NOT NULL,
    release TEXT NOT NULL,
    environment TEXT NOT NULL
  );
  CREATE INDEX errors_by_group ON errors (group_id, time);

  -- The list reads these two summaries, so that it need not visit every error.
  CREATE TABLE hourly (
    group_id TEXT, hour INTEGER, release TEXT, environment TEXT,
    count REAL NOT NULL,
    last_seen INTEGER NOT NULL,
    PRIMARY KEY (group_id, hour, release, environment)
  ) WITHOUT ROWID;
  CREATE TABLE affected (
    group_id TEXT, user TEXT, release TEXT, environment TEXT,
    events INTEGER NOT NULL,
    last_seen INTEGER NOT NULL,
    PRIMARY KEY (group_id, user, release, environment)
  ) WITHOUT ROWID;

  CREATE TRIGGER error_added AFTER INSERT ON errors BEGIN
    INSERT INTO hourly
      VALUES (new.group_id, new.time / ${HOUR_MS}, new.release, new.environment, new.count, new.time)
      ON CONFLICT DO UPDATE SET count = count + new.count, last_seen = max(last_seen, new.time);
    INSERT INTO affected
      VALUES (new.group_id, new.user, new.release, new.environment, 1, new.time)
      ON CONFLICT DO UPDATE SET events = events + 1, last_seen = max(last_seen, new.time);
  END;

  CREATE TRIGGER error_removed AFTER DELETE ON errors BEGIN
    UPDATE hourly SET count = count - old.count WHERE (group_id, hour, release, environment) =
      (old.group_id, old.time / ${HOUR_MS}, old.release, old.environment);
    DELETE FROM hourly WHERE group_id = old.group_id AND hour = old.time / ${HOUR_MS} AND count <= 0;
    UPDATE affected SET events = events - 1 WHERE (group_id, user, release, environment) =
      (old.group_id, old.user, old.release, old.environment);
    DELETE FROM affected WHERE group_id = old.group_id AND user = old.user AND events <= 0;
    DELETE FROM groups WHERE id = old.group_id
      AND NOT EXISTS (SELECT 1 FROM errors WHERE group_id = old.group_id);
  END;

  -- A recovery or a feedback may arrive before its error; group_id is NULL until then.
  CREATE TABLE recoveries (
    seq INTEGER PRIMARY KEY REFERENCES events ON DELETE CASCADE,
    error_id TEXT NOT NULL,
    group_id TEXT,
    time INTEGER NOT NULL,
    recovered INTEGER NOT NULL,
    release TEXT NOT NULL,
    environment TEXT NOT NULL
  );
  CREATE INDEX recoveries_by_error ON recoveries (error_id);
  CREATE INDEX recoveries_by_group ON recoveries
    (group_id, error_id, recovered, time, release, environment);

  CREATE TABLE feedback (
    seq INTEGER PRIMARY KEY REFERENCES events ON DELETE CASCADE,
    error_id TEXT NOT NULL,
    group_id TEXT,
    time INTEGER NOT NULL,
    user TEXT NOT NULL,
    message TEXT NOT NULL
  );
  CREATE INDEX feedback_by_error ON feedback (error_id);
  CREATE INDEX feedback_by_group ON feedback (group_id, time);

  CREATE TABLE sessions (
    seq INTEGER PRIMARY KEY REFERENCES events ON DELETE CASCADE,
    session_id TEXT NOT NULL,
    time INTEGER NOT NULL,
    crashed INTEGER NOT NULL,
    release TEXT NOT NULL
  );
  CREATE INDEX sessions_by_release ON sessions (release, session_id, crashed, time);

  CREATE TABLE vitals (
    seq INTEGER PRIMARY KEY REFERENCES events ON DELETE CASCADE,
    metric_id TEXT NOT NULL UNIQUE,
    time INTEGER NOT NULL,
    sender_time INTEGER NOT NULL,
    name TEXT NOT NULL,
    value REAL NOT NULL,
    release TEXT NOT NULL
  );
  CREATE INDEX vitals_by_release ON vitals (release, name, value, time);

  CREATE TABLE dropped (reason TEXT PRIMARY KEY, count REAL NOT NULL);
`;
