export { consoleCapture, type ConsoleCaptureOptions } from './console-capture';
export { releaseHealth } from './release-health';
export { resourceErrors } from './resource-errors';
export { webVitals } from './web-vitals';
