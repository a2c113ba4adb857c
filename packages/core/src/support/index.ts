export type * from './client-context';
export * from './fault-barrier';
export * from './ids';
export * from './noisiest';
export * from './patterns';
export * from './safe-access';
export * from './snapshot';
export * from './throw-site';
export * from './trace-id';
