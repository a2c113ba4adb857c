export { backendWords } from './backend-words';
export { httpTransport } from './http-transport';
export { parseRetryAfter, selects, toSendResult } from './send-result';
export { createSender } from './sender';
