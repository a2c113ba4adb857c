export type * from './client';
export * from './drops';
export type * from './events';
export type * from './integration';
export * from './options';
export type * from './platform';
export * from './sdk';
export type * from './transport';
