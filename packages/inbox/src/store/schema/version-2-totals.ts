import { HOUR_MS } from '../time';

/** The lengths in hours of the slots in `trend`. */
export const TREND_SPANS = [4, 12];

/** The columns that `hourly` and `groups` both sum. */
export const FIGURES = ['count', 'broken', 'uncaught', 'noise', 'outcomes', 'recovered'];

/** The statements that pass a change of one hourly row on to its group and its trend. */
function passOn(row: 'new' | 'old', change: (figure: string) => string): string {
  const trends = TREND_SPANS.map((span) => {
    const slot = `${row}.group_id, ${span}, ${row}.hour / ${span}`;
    return `
      INSERT INTO trend VALUES (${slot}, ${change('count')})
        ON CONFLICT DO UPDATE SET count = count + excluded.count;
      DELETE FROM trend WHERE (group_id, span, slot) = (${slot}) AND count = 0;`;
  });
  const sums = FIGURES.map((figure) => `${figure} = ${figure} + ${change(figure)}`);
  return `UPDATE groups SET ${sums.join(', ')} WHERE id = ${row}.group_id; ${trends.join('')}`;
}

const addFigures = (table: string, figures: string[]): string =>
  figures.map((it) => `ALTER TABLE ${table} ADD COLUMN ${it} REAL NOT NULL DEFAULT 0;`).join('\n');

/**
 * `hourly` and `affected` outlive evicted events, and expire by their own `received_at`. Each group
 * carries their sums, so that the list reads as many rows however many events there are.
 */
export const TOTALS = `
  DROP TRIGGER error_added;
  DROP TRIGGER error_removed;
  DELETE FROM hourly;
  DELETE FROM affected;

  ${addFigures('hourly', FIGURES.slice(1))}
  ${addFigures('groups', [...FIGURES, 'users'])}
  ALTER TABLE hourly ADD COLUMN received_at INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE affected ADD COLUMN received_at INTEGER NOT NULL DEFAULT 0;
  CREATE INDEX hourly_by_hour ON hourly (hour);
  CREATE TABLE trend (
    group_id TEXT, span INTEGER, slot INTEGER,
    count REAL NOT NULL,
    PRIMARY KEY (group_id, span, slot)
  ) WITHOUT ROWID;

  CREATE TRIGGER hour_added AFTER INSERT ON hourly BEGIN
    ${passOn('new', (figure) => `new.${figure}`)}
  END;
  CREATE TRIGGER hour_changed AFTER UPDATE ON hourly BEGIN
    ${passOn('new', (figure) => `new.${figure} - old.${figure}`)}
  END;
  CREATE TRIGGER hour_removed AFTER DELETE ON hourly BEGIN
    ${passOn('old', (figure) => `-old.${figure}`)}
  END;
  CREATE TRIGGER user_added AFTER INSERT ON affected
  WHEN (SELECT count(*) FROM affected WHERE group_id = new.group_id AND user = new.user) = 1 BEGIN
    UPDATE groups SET users = users + 1 WHERE id = new.group_id;
  END;
  CREATE TRIGGER user_removed AFTER DELETE ON affected
  WHEN NOT EXISTS (SELECT 1 FROM affected WHERE group_id = old.group_id AND user = old.user) BEGIN
    UPDATE groups SET users = users - 1 WHERE id = old.group_id;
  END;

  -- Counted again from the errors, so that the triggers fill the sums.
  INSERT INTO hourly (group_id, hour, release, environment, count, last_seen, received_at)
    SELECT group_id, time / ${HOUR_MS}, release, environment, sum(count), max(time), max(received_at)
    FROM errors JOIN events USING (seq) GROUP BY 1, 2, 3, 4;
  INSERT INTO affected
    SELECT group_id, user, release, environment, count(*), max(time), max(received_at)
    FROM errors JOIN events USING (seq) GROUP BY 1, 2, 3, 4;
`;
