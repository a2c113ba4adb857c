export { callSite } from './call-site';
export { createCapturer, type Capturer } from './capturer';
export { isControlFlow, isRouterSignal } from './control-flow';
export { isRouteBoundary } from './route-boundary';
export { createScope, type Scope } from './scope';
export {
  createWaitingRoom,
  type Capture,
  type CapturedReport,
  type CaptureSink,
  type WaitingRoom,
} from './waiting-room';
