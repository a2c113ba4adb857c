import {
  captureException,
  getHub,
  type CaptureOptions,
  type Client,
  type RenderInputs,
  type Tags,
} from '@firebreak/core';
import { version } from 'react';

/** As much of a client as reporting needs. */
export type ReportClient = Omit<Client, 'addPlugin' | 'setConsent'>;

export interface ReportOptions {
  /** Sends the reports. Default: the client that `init` made. */
  client?: ReportClient;
  tags?: Tags;
}

/** A boundary's props, or the options of a handler. */
export interface Reporter extends ReportOptions {
  name?: string;
}

export type ReportDetails = CaptureOptions & { inputs?: RenderInputs };

let toldOfReact: ReportClient | undefined;

/** Only once for a client, since a page may have a thousand boundaries. */
export function noteReactVersion(reporter: Reporter): void {
  const client = reporter.client ?? getHub().client;
  if (client === toldOfReact) return;
  toldOfReact = client;
  client?.setContext?.('react', { version });
}

export function report(error: unknown, reporter: Reporter, options: ReportDetails): string {
  noteReactVersion(reporter);
  return (reporter.client ?? { captureException }).captureException(error, {
    boundary: reporter.name,
    tags: reporter.tags,
    handled: true,
    ...options,
  });
}

/** What `renderInputs()` adds to its client. */
interface InputsReader {
  inputsOf?: (boundary: unknown) => RenderInputs[];
}

/** One entry for each error that the boundary has just caught, if `renderInputs()` is in use. */
export function inputsAt(boundary: unknown, reporter: Reporter): RenderInputs[] | undefined {
  const client = (reporter.client ?? getHub().client) as InputsReader | undefined;
  return client?.inputsOf?.(boundary);
}

/** Errors that a boundary other than ours caught, so that `lazyWithRetry` can find their reports. */
export const reportsOfOthers = /* @__PURE__ */ new WeakMap<object, Reported>();

export interface Reported {
  eventId?: string;
  reporter: Reporter;
}

export function reportForOthers(error: unknown, reporter: Reporter, options: CaptureOptions): void {
  const eventId = report(error, reporter, { source: 'react', ...options });
  if (error && typeof error === 'object') reportsOfOthers.set(error, { eventId, reporter });
}
