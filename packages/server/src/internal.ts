// What the inbox and the receiver share with the relay. It is no part of `firebreak/server`.
export { inspectMap } from './symbolicate/maps/inspect-map';
export { hasNewerFormat, normalizeDebugId, pathForDebugId } from './symbolicate/maps/maps-folder';
export { missingMaps, type MissingMap } from './symbolicate/maps/missing-maps';
export type { Message } from './webhook/message';
export { createMessagePoster } from './webhook/post';
export { createMessageSender, type MessageSender } from './webhook/sender';
export { senderOf } from './relay/senders/peer';
export { heapLimit, isMapTooLarge } from './symbolicate/maps/room';
