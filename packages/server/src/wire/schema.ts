// The build config loads this file and its imports unbundled, so they cannot use core's helpers.
import * as v from 'valibot';
import { appObject } from './app-object';

const YEAR_3000_MS = Date.UTC(3000, 0);
const MAX_COUNT = 1e12;

/** A field that only describes. When it is malformed it is left out, and the event is kept. */
const descriptive = <Schema extends v.GenericSchema>(schema: Schema) =>
  v.fallback(v.optional(schema), undefined);

/** A field that readers rely on. When it is missing or malformed it takes the usual value. */
const usually = <Schema extends v.GenericSchema>(schema: Schema, usual: v.InferOutput<Schema>) =>
  v.fallback(schema, usual);

const asText = (value: unknown): string =>
  typeof value === 'string' ? value : (JSON.stringify(value) ?? '');

/** Text that an app supplies, which at run time may be any value, such as a numeric release. */
const appText = v.pipe(v.nonNullish(v.unknown()), v.transform(asText));

const anyRecord = v.record(v.string(), v.unknown());
const dictionary = appObject(anyRecord, (object) => object);
const finite = v.pipe(v.number(), v.minValue(-Number.MAX_VALUE), v.maxValue(Number.MAX_VALUE));
const count = v.pipe(v.number(), v.integer(), v.minValue(0), v.maxValue(MAX_COUNT));
const epochMs = v.pipe(v.number(), v.minValue(0), v.maxValue(YEAR_3000_MS));
const eventId = v.pipe(v.string(), v.regex(/^[0-9a-fA-F]{32}$/, 'Expected 32 hex digits'));
const level = v.picklist(['fatal', 'error', 'warning', 'info']);

const sessionStatus = v.picklist(['started', 'errored', 'crashed']);

const asTag = (value: unknown): string | number | boolean =>
  typeof value === 'number' || typeof value === 'boolean' ? value : asText(value);

const tags = appObject(anyRecord, (object) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, asTag(value)])),
);

const identity = v.object({
  id: descriptive(v.union([v.number(), appText])),
  email: descriptive(appText),
  username: descriptive(appText),
});

const user = appObject(identity, (object) => ({ ...object, ...v.parse(identity, object) }));

const common = {
  id: eventId,
  timestamp: epochMs,
  sessionId: usually(v.string(), ''),
  release: descriptive(appText),
  environment: descriptive(appText),
  url: descriptive(v.string()),
  user: descriptive(user),
  tags: descriptive(tags),
  contexts: descriptive(dictionary),
};

const exception = v.object({
  name: usually(v.string(), 'Error'),
  message: v.string(),
  stack: descriptive(v.string()),
  parent: descriptive(count),
  aggregated: descriptive(v.boolean()),
  props: descriptive(dictionary),
});

const breadcrumb = v.object({
  timestamp: usually(epochMs, 0),
  category: descriptive(appText),
  message: descriptive(appText),
  level: descriptive(level),
  data: descriptive(dictionary),
});

const failedRequest = v.object({
  method: descriptive(v.string()),
  url: v.string(),
  status: descriptive(count),
  operation: descriptive(v.string()),
});

const shapes = descriptive(v.record(v.string(), v.string()));
const inputs = v.object({ props: shapes, state: shapes, context: shapes, changed: shapes });

const source = v.picklist(['boundary', 'onerror', 'unhandledrejection', 'react', 'manual', 'boot']);

/** One schema for each known `type`. Fields that symbolication adds are never taken from a sender. */
export const eventSchemas = {
  error: v.object({
    type: v.literal('error'),
    ...common,
    level: usually(level, 'error'),
    source: usually(source, 'manual'),
    handled: usually(v.boolean(), true),
    count: v.pipe(count, v.minValue(1)),
    category: descriptive(appText),
    pageBroken: descriptive(v.boolean()),
    request: descriptive(failedRequest),
    traceId: descriptive(eventId),
    reduced: descriptive(v.boolean()),
    exceptions: v.pipe(v.array(exception), v.minLength(1), v.maxLength(100)),
    componentStack: descriptive(v.string()),
    boundary: descriptive(appText),
    debugIds: descriptive(v.record(v.string(), v.string())),
    fingerprint: descriptive(v.array(v.pipe(v.unknown(), v.transform(asText)))),
    breadcrumbs: descriptive(v.array(usually(breadcrumb, { timestamp: 0 }))),
    extra: descriptive(dictionary),
    inputs: descriptive(inputs),
  }),
  recovery: v.object({
    type: v.literal('recovery'),
    ...common,
    errorId: eventId,
    outcome: v.picklist(['recovered', 'gave-up']),
    via: usually(v.picklist(['retry', 'reset', 'keys', 'reload']), 'reset'),
    attempts: usually(count, 0),
    durationMs: usually(finite, 0),
    boundary: descriptive(appText),
  }),
  vital: v.object({
    type: v.literal('vital'),
    ...common,
    name: v.picklist(['LCP', 'INP', 'CLS', 'FCP', 'TTFB']),
    value: finite,
    delta: usually(finite, 0),
    metricId: v.string(),
    rating: v.picklist(['good', 'needs-improvement', 'poor']),
    navigationType: descriptive(v.string()),
  }),
  session: v.object({
    type: v.literal('session'),
    ...common,
    sessionId: v.string(),
    status: sessionStatus,
    previousStatus: descriptive(sessionStatus),
    startedAt: descriptive(epochMs),
    pageBroken: descriptive(v.boolean()),
  }),
  feedback: v.object({
    type: v.literal('feedback'),
    ...common,
    errorId: descriptive(v.string()),
    message: appText,
  }),
};

/** The batch around the events, which are checked one by one so that each fails alone. */
export const batchSchema = v.object({
  version: v.literal(1),
  sentAt: epochMs,
  sdk: v.object({ name: v.string(), version: v.string() }),
  events: v.array(v.unknown()),
  dropped: descriptive(v.record(v.string(), usually(count, 0))),
});
