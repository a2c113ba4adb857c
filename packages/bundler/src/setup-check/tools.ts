// What `firebreak init` and `firebreak doctor` share with the build's own check.
export { describeApp, scanModules, type App } from './app';
export { findPackage, isAtLeast, readManifest, type Manifest } from './packages';
export { listProjectFiles } from './project-files';
export { findBlindSpots, type BlindSpot } from './rules';
export { parseSource } from './scan';
export { childrenOf, stringValue } from '../syntax';
