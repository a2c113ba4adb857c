import type { ErrorReport } from '@firebreak/core';
import { missingMaps } from '@firebreak/server/internal';
import type { Database } from '../sqlite/database';
import { label } from './label';

const MAX_URL_LENGTH = 1000;

const originOf = (url = ''): string | undefined =>
  URL.canParse(url) ? new URL(url).origin : undefined;

/** Notes the scripts whose frames a map could still make readable. */
export function saveMissingMaps(database: Database, seq: number, report: ErrorReport): void {
  for (const { url, debugId = '', reason } of missingMaps(report)) {
    const isOwn = Boolean(debugId) || !report.url || originOf(url) === originOf(report.url);
    const script = { seq, url: label(url, MAX_URL_LENGTH), debugId, reason, isOwn: Number(isOwn) };
    database.run(
      `INSERT INTO missing_maps (url, debug_id, reason, is_own) VALUES (:url, :debugId, :reason, :isOwn)
       ON CONFLICT DO UPDATE SET reason = :reason, is_own = max(is_own, :isOwn)`,
      script,
    );
    database.run(
      `INSERT OR IGNORE INTO unmapped
       SELECT :seq, id FROM missing_maps WHERE url = :url AND debug_id = :debugId`,
      script,
    );
  }
}
