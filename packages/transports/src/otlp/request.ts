import type { Batch, FirebreakEvent } from '@firebreak/core';
import { optionalText } from '../values';
import { toAttributes, type Attribute } from './attributes';
import { droppedRecord, eventRecord, type LogRecord } from './records';

/** An ExportLogsServiceRequest, as its JSON has it. */
export interface LogsRequest {
  resourceLogs: {
    resource: { attributes: Attribute[] };
    scopeLogs: { scope: Batch['sdk']; logRecords: LogRecord[] }[];
  }[];
}

/** The request, and the ids of events that are too malformed to go in it. */
export function toLogsRequest(
  batch: Batch,
  serviceName: string,
  countedOf: (event: FirebreakEvent) => number,
): { request: LogsRequest; malformed: string[] } {
  // An outbox can hold events of several releases, and a release is part of the resource.
  const recordsByResource = new Map<string, LogRecord[]>();
  function add(record: LogRecord | undefined, event?: FirebreakEvent): void {
    if (!record) return;
    const resource = JSON.stringify({
      'service.name': serviceName,
      'service.version': optionalText(event?.release),
      'deployment.environment.name': optionalText(event?.environment),
      'telemetry.sdk.name': batch.sdk.name,
      'telemetry.sdk.version': batch.sdk.version,
      'telemetry.sdk.language': 'webjs',
    });
    recordsByResource.set(resource, [...(recordsByResource.get(resource) ?? []), record]);
  }

  const malformed: string[] = [];
  for (const event of batch.events) {
    try {
      add(eventRecord(event, batch, countedOf(event)), event);
    } catch {
      // `beforeSend` can leave an event in any shape, and it must not hold up the rest.
      malformed.push(event.id);
    }
  }
  if (batch.dropped && Object.keys(batch.dropped).length > 0) {
    add(droppedRecord(batch.dropped, batch.sentAt), batch.events[0]);
  }

  const resourceLogs = [...recordsByResource].map(([resource, logRecords]) => ({
    resource: { attributes: toAttributes(JSON.parse(resource) as object) },
    scopeLogs: [{ scope: batch.sdk, logRecords }],
  }));
  return { request: { resourceLogs }, malformed };
}
