// What the inbox and the receiver share with the relay. It is no part of `firebreak/server`.
export { GROUPING_VERSION, regroup } from './symbolicate/grouping';
export { inspectMap } from './symbolicate/inspect-map';
export { hasNewerFormat, normalizeDebugId, pathForDebugId } from './symbolicate/maps-folder';
export { missingMaps, type MissingMap } from './symbolicate/missing-maps';
export { describeError } from './webhook/describe-error';
export type { Message } from './webhook/message';
export { createMessagePoster } from './webhook/post';
export { createMessageSender, type MessageSender } from './webhook/sender';
