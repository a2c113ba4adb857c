// What `firebreak init` and `firebreak doctor` share with the build's own check.
export { describeApp, scanModules, type App } from './app';
export { findPackage, isAtLeast, readManifest, type Manifest } from './packages';
export { listProjectFiles } from './project-files';
export { findBlindSpots, type BlindSpot } from './rules';
export { parseSource, scanSource } from './scan';
export { checkMap } from '../inject/check-map';
export { isMap, withoutCompression } from '../paths';
export type { SourceMap } from '../source-map';
export { findDebugId } from '../stamp';
export { childrenOf, stringValue } from '../syntax';
