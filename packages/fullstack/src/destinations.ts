import type { FirebreakEvent } from '@firebreak/core';
import { httpDestination, jsonLines, type Destination } from '@firebreak/server';
import { otlpTransport } from '@firebreak/transports/otlp';
import { sentryTransport } from '@firebreak/transports/sentry';
import { readVariable, type HandlersOptions } from './options';

/** A relay maps frames for itself, and with their source lines an event may be over its limit. */
function withoutFrames(event: FirebreakEvent): FirebreakEvent {
  if (event.type !== 'error') return event;
  const exceptions = event.exceptions.map((exception) => ({ ...exception, frames: undefined }));
  return { ...event, exceptions, componentFrames: undefined };
}

/** `firebreak serve`, or any other relay. */
function anotherRelay(url: string): Destination {
  // A relay takes the sender's browser and language from the request's own headers.
  const send: Destination = ({ userAgent, locale, events, ...batch }, options) => {
    const headers = {
      ...(userAgent && { 'user-agent': userAgent }),
      ...(locale && { 'accept-language': locale }),
    };
    return httpDestination({ url, headers })(
      { ...batch, events: events.map(withoutFrames) },
      options,
    );
  };
  return Object.assign(send, { destination: httpDestination({ url }).destination });
}

function parseHeaders(list = ''): Record<string, string> {
  const pairs = list.split(',').filter((pair) => pair.trim());
  return Object.fromEntries(
    pairs.map((pair) => {
      const at = pair.indexOf('=');
      if (at < 1) throw new TypeError('FIREBREAK_OTLP_HEADER must be NAME=VALUE, comma-separated.');
      return [pair.slice(0, at).trim(), pair.slice(at + 1).trim()];
    }),
  );
}

const isOn = (name: string): boolean => /^(1|true|yes)$/i.test(readVariable(name) ?? '');

/** Those given in code, or else those that the environment names. There may be none. */
export function destinationsOf({ forward }: HandlersOptions): Destination[] {
  if (forward) return [forward].flat();
  const [dsn, otlpUrl, relayUrl] = ['SENTRY', 'OTLP', 'FORWARD'].map(readVariable);
  const serviceName = readVariable('SERVICE_NAME');
  const destinations: Destination[] = [];
  if (dsn) destinations.push(sentryTransport({ dsn }));
  if (otlpUrl) {
    const headers = parseHeaders(readVariable('OTLP_HEADER'));
    const encoding = isOn('OTLP_PROTOBUF') ? 'protobuf' : 'json';
    destinations.push(otlpTransport({ url: otlpUrl, headers, serviceName, encoding }));
  }
  if (relayUrl) destinations.push(anotherRelay(relayUrl));
  if (isOn('JSON')) destinations.push(jsonLines({ service: serviceName }));
  return destinations;
}
