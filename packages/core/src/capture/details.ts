import type { CaptureOptions, ErrorReport } from '../model';
import { snapshot } from '../support';

/** What a caller says about a failure. */
export type Details = Partial<ErrorReport>;

/** Only known options, since others would get past the scrubber. `extra` takes what room is left. */
const DETAIL_KEYS = [
  'level',
  'source',
  'handled',
  'pageBroken',
  'category',
  'boundary',
  'request',
  'traceId',
  'fingerprint',
  'tags',
  'componentStack',
  'extra',
] as const;

export function copyDetails(options: CaptureOptions): Details {
  return snapshot(Object.fromEntries(DETAIL_KEYS.map((key) => [key, options[key]])));
}
