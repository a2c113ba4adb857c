export { formatReport, type FormatOptions } from '@firebreak/report';
export {
  createSymbolicator,
  type CachingSymbolicator,
  type MapLoader,
  type Symbolicator,
  type SymbolicatorOptions,
} from './symbolicate';
export { httpDestination, type HttpDestinationOptions } from './destinations/http';
export { jsonLines, type JsonLinesOptions } from './destinations/json-lines';
export type { Destination } from './relay/forward';
export { createHandler, type Handler, type HandlerOptions } from './relay/handler';
export type { Limits } from './relay/limits';
export { toNodeListener } from './relay/node-listener';
export type { TrustProxy } from './relay/senders/identify';
export type { Warning } from './warnings';
export { webhook, type Webhook, type WebhookOptions } from './webhook';
