import type { Answer } from '../post';
import type { AnyValue, Attribute } from './attributes';
import type { Encoding } from './encoding';
import {
  double,
  fixed64,
  integer,
  join,
  nested,
  readFields,
  text,
  type Pieces,
} from './protobuf-wire';
import type { LogRecord } from './records';
import type { LogsRequest } from './request';

// The field numbers are those of opentelemetry-proto's common.proto, logs.proto and logs_service.proto.

function anyValue(value: AnyValue): Pieces {
  const { stringValue, boolValue, intValue, doubleValue, arrayValue, kvlistValue } = value;
  if (stringValue !== undefined) return text(1, stringValue);
  if (boolValue !== undefined) return integer(2, Number(boolValue));
  if (intValue !== undefined) return integer(3, intValue);
  if (doubleValue !== undefined) return double(4, Number(doubleValue));
  if (arrayValue)
    return nested(
      5,
      arrayValue.values.flatMap((item) => nested(1, anyValue(item))),
    );
  return kvlistValue ? nested(6, attributes(1, kvlistValue.values)) : [];
}

const attributes = (field: number, list: Attribute[]): Pieces =>
  list.flatMap(({ key, value }) => nested(field, [...text(1, key), ...nested(2, anyValue(value))]));

const hexBytes = (hex: string): number[] => hex.match(/../g)!.map((pair) => parseInt(pair, 16));

const logRecord = (record: LogRecord): Pieces => [
  ...fixed64(1, record.timeUnixNano),
  ...integer(2, record.severityNumber),
  ...text(3, record.severityText),
  ...nested(5, anyValue(record.body)),
  ...attributes(6, record.attributes),
  ...(record.traceId ? nested(9, [hexBytes(record.traceId)]) : []),
  ...fixed64(11, record.observedTimeUnixNano),
  ...text(12, record.eventName),
];

type ResourceLogs = LogsRequest['resourceLogs'][number];

const scopeLogs = ({ scope, logRecords }: ResourceLogs['scopeLogs'][number]): Pieces => [
  ...nested(1, [...text(1, scope.name), ...text(2, scope.version)]),
  ...logRecords.flatMap((record) => nested(2, [join(logRecord(record))])),
];

const resourceLogs = (logs: ResourceLogs): Pieces => [
  ...nested(1, attributes(1, logs.resource.attributes)),
  ...logs.scopeLogs.flatMap((scoped) => nested(2, scopeLogs(scoped))),
];

/** A proxy in front of the collector answers in text. */
const isProtobuf = ({ headers }: Answer): boolean =>
  !!headers.get('content-type')?.includes('protobuf');

/** In a `Status` and in a `PartialSuccess` alike. */
const messageIn = (bytes?: Uint8Array): string =>
  new TextDecoder().decode(readFields(bytes).contents.get(2));

export const protobuf: Encoding = {
  contentType: 'application/x-protobuf',
  encode: (request) => join(request.resourceLogs.flatMap((logs) => nested(1, resourceLogs(logs)))),
  readReceipt(answer) {
    const partialSuccess = isProtobuf(answer)
      ? readFields(answer.bytes).contents.get(1)
      : undefined;
    return {
      rejected: readFields(partialSuccess).integers.get(1) ?? 0,
      reason: messageIn(partialSuccess),
    };
  },
  readRefusal: (answer) => (isProtobuf(answer) ? messageIn(answer.bytes) : answer.body),
};
