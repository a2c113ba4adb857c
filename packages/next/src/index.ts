export type { StampedChunk } from '@firebreak/bundler';
export { withFirebreak, type NextOptions } from './config/with-firebreak';
