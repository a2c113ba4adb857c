export { createCapturer, type ListenerOptions } from './capturer';
export { createScope, type Scope } from './scope';
export {
  createWaitingRoom,
  type Capture,
  type CaptureSink,
  type WaitingRoom,
} from './waiting-room';
