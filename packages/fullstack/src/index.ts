export { createAppRelay, type AppRelay } from './app-relay';
export { destinationsOf } from './destinations';
export type { HandlersOptions } from './options';
export { createReporter, type Reporter, type RequestFacts } from './reporter';
