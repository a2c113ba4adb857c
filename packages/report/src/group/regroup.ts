import type { ErrorReport } from '@firebreak/core';
import { sha256Hex } from './sha256';
import { asList, asText } from '../untrusted';
import { withSourceName } from './class-name';
import { defaultParts } from './event-parts';
import { memoize } from './memoize';
import { requestInMessage } from './request-in-message';

/** Grows whenever an event could get another `groupId` than before. */
export const GROUPING_VERSION = 2;

const DEFAULT_GROUPING = /^\{\{ ?default ?\}\}$/;

const hashOf = /* @__PURE__ */ memoize((parts) => sha256Hex(parts).slice(0, 16));

function groupIdOf(event: ErrorReport): string {
  const fingerprint = asList(event.fingerprint).map(asText);
  const parts = fingerprint.length
    ? fingerprint.map((part) => (DEFAULT_GROUPING.test(part) ? defaultParts(event) : [part]))
    : [defaultParts(event)];
  return hashOf(JSON.stringify(parts));
}

/**
 * Gives an event whose frames are mapped its `groupId`, the same for every occurrence of one bug,
 * and its error classes the names that they have in the source. It needs no maps.
 */
export function regroup(event: ErrorReport): ErrorReport {
  const exceptions = event.exceptions.map((exception) =>
    withSourceName({
      ...exception,
      name: asText(exception.name),
      message: asText(exception.message),
    }),
  );
  const named = { ...event, exceptions };
  const request = event.request ?? requestInMessage(named);
  if (request) named.request = request;
  named.groupId = groupIdOf(named);
  return named;
}
