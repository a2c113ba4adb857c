export { categorize, categorizeLoadFailure } from './categorize';
export type * from './contract';
export type * from './events';
export {
  captureEvent,
  captureException,
  captureFeedback,
  captureMessage,
  getHub,
  withClient,
} from './hub';
export * from './title';
export * from './twin';
export { newId } from './ids';
export { SDK } from './sdk';
export { parseRetryAfter, selects, toSendResult } from './send-result';
export { parseComponentStack, parseStack, type StackFrame } from './stack-parser';
export { createCoreClient, type CoreClient } from './client';
export { attempt } from './attempt';
export { checkOptions } from './options';
export type { Platform } from './platform';
export type { ListenerOptions } from './reporter';
export { snapshot, truncate } from './snapshot';
export { scriptUrl } from './throw-site';
