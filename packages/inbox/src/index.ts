export { createInboxHandler, type Routes } from './http/handler';
export { problem } from './http/problem';
export { isLoopback, isLoopbackAddress } from './http/proxy-signs';
export { backUp, restore } from './store/sqlite/backup';
export { HOW_TO_GET_SQLITE } from './store/sqlite/driver';
export { openStore, type Store } from './store/store';
export { DEFAULT_RETENTION, type Eviction, type Retention } from './store/upkeep/retention';
export { DEFAULT_SPIKE_EVENTS, type Alert } from './store/write/alerts';
export { MAX_EVENT_BYTES } from './store/write/fit';
