import { truncate, type ErrorReport } from '@firebreak/core';
import type { Warnings } from '../../warnings';
import { normalizeDebugId } from './maps-folder';
import { REASONS, type Reason } from '../reasons';
import { asText } from '@firebreak/report';

const MAX_URL_LENGTH = 200;
const ADD_THE_MAPS = 'Upload or copy the maps of that build.';

/** The reasons that the right map, the right set-up or another try would remove. */
const REMEDIES = new Map<string, string>([
  [REASONS.noMap, ADD_THE_MAPS],
  [REASONS.otherBuild, ADD_THE_MAPS],
  [REASONS.invalid, ADD_THE_MAPS],
  [REASONS.ambiguousFile, 'Build with the bundler plugin, which gives each script a debug ID.'],
  [REASONS.unreadable, 'Check that this process may read the maps (on Deno, --allow-read).'],
  [REASONS.newerFormat, ''],
  [REASONS.late, ''],
  [REASONS.noDisk, 'Pass a function as `maps` that loads them from a bucket.'],
]);

/** A script whose frames are minified for want of a usable map. */
export interface MissingMap {
  url: string;
  debugId?: string;
  reason: string;
}

/** Takes an error that has been symbolicated. */
export function missingMaps(event: ErrorReport): MissingMap[] {
  const frames = [
    ...event.exceptions.flatMap((exception) => exception.frames ?? []),
    ...(event.componentFrames ?? []),
  ];
  const missing = new Map<string, MissingMap>();
  for (const { file: url, unmapped: reason = '', inApp } of frames) {
    if (!url || !REMEDIES.has(reason)) continue;
    const debugId = normalizeDebugId(asText(event.debugIds?.[url]));
    if (inApp || debugId) missing.set(url, { url, debugId, reason });
  }
  return [...missing.values()];
}

/** A script with no debug ID is usually a third party's, whose map nobody has. */
export function warnOfMissingMap(
  warnings: Warnings,
  missing: MissingMap & { reason: Reason },
  place: string,
): void {
  const { url, debugId, reason } = missing;
  if (!debugId && (reason === REASONS.noMap || reason === REASONS.ambiguousFile)) return;
  const isOfAllMaps = reason === REASONS.noDisk || reason === REASONS.newerFormat;
  const shortUrl = truncate(url, MAX_URL_LENGTH);
  const script = debugId ? `${shortUrl} (debug ID ${debugId})` : shortUrl;
  const problem = `Frames${isOfAllMaps ? '' : ` in ${script}`} stay minified: ${reason}${place}.`;
  const message = `${problem} ${REMEDIES.get(reason) ?? ''}`.trim();
  const subject = isOfAllMaps ? reason : (debugId ?? shortUrl);
  warnings.sayOnce(subject, { code: 'missing-map', message, ...missing });
}
