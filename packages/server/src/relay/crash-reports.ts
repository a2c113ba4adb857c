import { scrubEvent, SDK, truncate, type ErrorReport } from '@firebreak/core';
import { parseStack, sha256Hex } from '@firebreak/report';
import type { ParsedBatch } from '../wire/parse-batch';
import type { Limits } from './limits';
import { Refusal } from './refusal';
import * as v from 'valibot';

const MAX_URL_LENGTH = 2000;
const MAX_STACK_LENGTH = 16_000;
const MAX_LABEL_LENGTH = 200;
/** A report has no id, and only its age tells when it happened, so a resent one is known roughly. */
const SAME_CRASH_MS = 10_000;

const MESSAGES = new Map([
  ['oom', 'The page ended without closing: it ran out of memory'],
  ['unresponsive', 'The page froze and ended without closing: it was stopped as unresponsive'],
]);

const text = (maxLength: number) =>
  v.pipe(
    v.string(),
    v.transform((given) => truncate(given, maxLength)),
  );
const optionalText = (maxLength: number) => v.fallback(v.optional(text(maxLength)), undefined);

const crashSchema = v.object({
  type: v.literal('crash'),
  age: v.fallback(v.pipe(v.number(), v.minValue(0)), 0),
  url: optionalText(MAX_URL_LENGTH),
  body: v.fallback(
    v.object({
      reason: optionalText(MAX_LABEL_LENGTH),
      stack: optionalText(MAX_STACK_LENGTH),
      visibility_state: optionalText(MAX_LABEL_LENGTH),
      is_top_level: v.fallback(v.optional(v.boolean()), undefined),
    }),
    {},
  ),
});

type Crash = v.InferOutput<typeof crashSchema>;

export const isBrowserReport = ({ headers }: Request): boolean =>
  /^\s*application\/reports\+json/i.test(headers.get('content-type') ?? '');

/** Systems end hidden tabs to free memory, which no visitor sees. */
const wasSeen = ({ body }: Crash): boolean => body.visibility_state !== 'hidden';

function toError({ url, body }: Crash, id: string, timestamp: number): ErrorReport {
  const { reason, stack = '', is_top_level: isTopLevel } = body;
  const message = MESSAGES.get(reason ?? '') ?? 'The page ended without closing: it crashed';
  // In place of a stack, Chromium may give a sentence that says why there is none.
  const hasFrames = parseStack(stack).some(({ line }) => line);
  return {
    id,
    type: 'error',
    timestamp,
    sessionId: '',
    url,
    level: 'fatal',
    source: 'manual',
    handled: false,
    count: 1,
    category: 'tab-crash',
    pageBroken: true,
    exceptions: [{ name: 'TabCrash', message, stack: hasFrames ? stack : undefined }],
    tags: { reporter: 'browser' },
    extra: {
      reason,
      frozen: reason === 'unresponsive' || undefined,
      inFrame: isTopLevel === false || undefined,
      reporter: 'browser',
    },
  };
}

/** Turns what the Reporting API posts into a batch of the crashes in it. */
export function parseCrashReports(
  input: unknown,
  request: Request,
  { sender, now, limits }: { sender: string; now: number; limits: Limits },
): ParsedBatch {
  if (!Array.isArray(input)) throw new Refusal(400, 'Browser reports come as a JSON array');
  const crashes = input.flatMap((report) => {
    const result = v.safeParse(crashSchema, report);
    return result.success && wasSeen(result.output) ? [result.output] : [];
  });
  if (crashes.length > limits.maxEvents) {
    throw new Refusal(413, `${crashes.length} crashes are over the limit of ${limits.maxEvents}`);
  }

  const query = new URL(request.url).searchParams;
  const label = (name: string): string | undefined =>
    truncate(query.get(name) ?? '', MAX_LABEL_LENGTH) || undefined;
  const userAgent = request.headers.get('user-agent');
  const events = crashes.map((crash, index) => {
    const timestamp = Math.max(0, now - crash.age);
    const moment = Math.round(timestamp / SAME_CRASH_MS);
    const identity = JSON.stringify([sender, userAgent, crash.url, crash.body, moment, index]);
    const error = toError(crash, sha256Hex(identity).slice(0, 32), timestamp);
    return scrubEvent(
      { ...error, release: label('release'), environment: label('environment') },
      {},
    );
  });
  const ignored = input.length - events.length;
  const batch = { version: 1 as const, sentAt: now, sdk: SDK, events };
  return { batch, invalid: [], ...(ignored > 0 && { ignored }) };
}
