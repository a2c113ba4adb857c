import type { Client, IntegrationOptions, Options, PluginClient } from '@firebreak/core';
import type { GlobalEvent } from '../global-errors';

// What the first load and the engine's chunk agree on. Types only, so that they share no code.

export interface LazyOptions extends Options {
  /** Loads a module that exports `plugins` or a `transport`, so that they arrive with the engine. */
  deferred?: () => Promise<Pick<Options, 'plugins' | 'transport'>>;
}

/** What the window heard is a `captureException` with the event as its third argument. */
export type CallArguments = [value?: unknown, options?: IntegrationOptions, event?: GlobalEvent];

/** A client, for calls by a method's name. */
export type Methods = Record<string, (...args: CallArguments) => unknown>;

/** A call that came before the engine. */
export interface EarlyCall {
  method: string;
  args: CallArguments;
  id: string;
  timestamp: number;
  callSite?: string;
  url?: string;
  /** Sampling held back its reduced report, so the full one gets no second chance. */
  sampledOut?: boolean;
}

/** The client that the app has until the engine is there, and that passes calls on from then. */
export interface StandIn extends PluginClient {
  options: LazyOptions;
  captureException: (...args: CallArguments) => string;
  /** Notes the URL at a click or a navigation, and the elements that were clicked. */
  noteActivity: (clicked?: EventTarget[]) => void;
  /** In order. */
  earlyCalls: EarlyCall[];
  /** By method, those that there was no room for included. */
  callCounts: Record<string, number>;
  /** The page's URL at `init`. */
  firstUrl?: string;
  /** Set by the engine's chunk. */
  engine?: Client;
  /** Only for the default client: the one that it replaces, or else null. */
  replaces?: Client | null;
  /** Starts the engine, unless that is under way. Never rejects. */
  loadEngine: () => Promise<unknown>;
  /** Stores and sends the failures so far in reduced form, unless the engine is there. */
  getOut: () => void;
  /** Undoes the plugins. */
  retire: () => void;
}
