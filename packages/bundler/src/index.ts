export { openDevReceiver } from './dev/receiver';
export { inject } from './inject';
export { DEFAULT_FOLDER, listStoredMaps } from './maps-folder';
export { checkOptions, PATH_RULE, type FirebreakOptions, type StampedChunk } from './options';
export { isInside, toPosix } from './paths';
export { checkProject } from './setup-check';
export { parseSourceMap, rebaseSources } from './source-map';
export { firebreak as webpackPlugin } from './webpack';
export * from './setup-check/tools';
