export { isLoopback } from './http/access';
export { createInboxHandler } from './http/handler';
export { DEFAULT_RETENTION, type Retention } from './store/retention';
export { openStore, type Store } from './store/store';
