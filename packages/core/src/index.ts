export type { ListenerOptions } from './capture';
export { checkOptions } from './check-options';
export { createCoreClient, type PluginHost } from './client';
export { startDefaultClient } from './default-client';
export {
  captureEvent,
  captureException,
  captureFeedback,
  captureMessage,
  getHub,
  withClient,
} from './hub';
export type * from './model';
export { SDK } from './model';
export { categorize, categorizeLoadFailure } from './prepare';
export { parseRetryAfter, selects, toSendResult } from './send';
export * from './stack';
export { attempt, newId, scriptUrl, snapshot, truncate } from './support';
export * from './title';
export * from './twin';
