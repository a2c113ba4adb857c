export { categorize } from './categorize';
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
export { newId } from './ids';
export { SDK } from './sdk';
export { parseRetryAfter, selects, toSendResult } from './send-result';
export { parseComponentStack, parseStack, type StackFrame } from './stack-parser';
