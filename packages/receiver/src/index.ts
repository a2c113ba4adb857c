export type { ReceiverOptions } from './options';
export { createReceiver, type Receiver } from './receiver';
export { inert } from './terminal/paint';
export { renderEvent } from './terminal/render-event';
