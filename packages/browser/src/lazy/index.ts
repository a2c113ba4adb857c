// Names exported here take the place of those of the same name from the eager entry.
export * from '..';
export { createClient, init } from './init';
export type { LazyOptions } from './stand-in-types';
