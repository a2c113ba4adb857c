export { consoleCapture, type ConsoleCaptureOptions } from './console-capture';
export { releaseHealth } from './health/release-health';
export { webVitals } from './health/web-vitals';
export { caughtErrors } from './libraries/caught-errors';
export { reactRouter, type ReactRouterLike } from './libraries/react-router';
export {
  reduxErrors,
  type ReduxErrorsOptions,
  type ReduxMiddleware,
} from './libraries/redux-errors';
export { tanstackQuery, type QueryClientLike } from './libraries/tanstack-query';
export { tanstackRouter, type TanstackRouterLike } from './libraries/tanstack-router';
export { renderInputs, type RenderInputsOptions } from './render-inputs';
export { requests } from './requests';
export { resourceErrors } from './resource-errors';
export { blankScreen, type BlankScreenOptions } from './silent/blank-screen';
export { freezes, type FreezesOptions } from './silent/freezes';
export { tabCrashes } from './silent/tab-crashes';
export { translatedPages } from './translation';
