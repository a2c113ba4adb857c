export { createInboxHandler } from './http/handler';
export { isLoopback, isLoopbackAddress } from './http/proxy-signs';
export { DEFAULT_RETENTION, type Retention } from './store/retention';
export { openStore, type Store } from './store/store';
