export { callSite, isControlFlow, isRouteBoundary, isRouterSignal } from './capture';
export { checkOptions } from './check-options';
export { createCoreClient, type CoreClient } from './client';
export { startDefaultClient } from './default-client';
export {
  captureEvent,
  captureException,
  captureFeedback,
  captureMessage,
  getHub,
  noteCall,
  withClient,
  type Claim,
} from './hub';
export type * from './model';
export { destinationOf, mayStore, SDK, storageNameOf } from './model';
export { categorize, categorizeLoadFailure, isHydrationFailure, scrubEvent } from './prepare';
export { backendWords, httpTransport, parseRetryAfter, selects, toSendResult } from './send';
export {
  attempt,
  frameLines,
  importAgain,
  isCrawler,
  isObject,
  matchesAny,
  MAX_TEXT,
  newId,
  read,
  scriptUrl,
  snapshot,
  traceIdIn,
  truncate,
} from './support';
