export { DEFAULT_MAX_MAP_MEGABYTES } from './map-upload';
export type { ReceiverOptions, Topic } from './options';
export { createReceiver, type Receiver } from './receiver';
export { inert } from './terminal/paint';
export { createPrinter } from './terminal/printer';
export { renderEvent } from './terminal/render-event';
