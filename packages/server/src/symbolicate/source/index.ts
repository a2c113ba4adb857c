// What the build shares with the relay, so that both name a source's functions alike.
export { cleanSourcePath } from '../maps/source-path';
export { scopesOf } from './analyse-source';
export { recordScopes } from './recorded-scopes';
export { assignedTo, scanFunctions, type Scanned } from './scan/functions';
export { tokenize, type Tokens } from './scan/tokens';
export { lastAtMost } from '../sorted';
