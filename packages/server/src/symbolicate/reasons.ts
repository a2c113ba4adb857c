/** The values of a frame's `unmapped`. */
export const REASONS = {
  native: 'native code',
  evaluated: 'evaluated code',
  noPosition: 'no position in the stack',
  noMap: 'no source map for this script',
  otherBuild: 'the source map of this name is from another build',
  ambiguousFile: 'several source maps have this file name',
  unreadable: 'the source map could not be read',
  invalid: 'the source map is invalid',
  newerFormat: 'the maps folder has a newer format: upgrade firebreak',
  late: 'the source map took too long to load',
  noDisk: 'this runtime cannot read a maps folder',
  noLineLengths: 'the source map does not record line lengths: build again',
  noMapping: 'the source map has nothing at this position',
  ambiguousName: 'the minified name is ambiguous',
  tooManyScripts: 'too many scripts in one event',
} as const;

export type Reason = (typeof REASONS)[keyof typeof REASONS];
