import type { ErrorReport, Frame } from '@firebreak/core';
import { exceptionsOf } from './words';

/** Names of the one function that all of an app's requests go through. */
const REQUEST_HELPER =
  /(?:^|\.)_*(?:api|http|base|custom|do|make|send)?(?:request|fetch(?:er|json|api)?|client|instance|mutator|call|(?:handle|check|parse)(?:response|status|error)s?)$/i;
const REACT_DOM = /node_modules\/(?:.*\/)?react-dom/;
const COMPONENT_NAME = /^[A-Z][\w$]*$/;

/** `src/cart.ts:12:5`, as far as it is known. */
export const locationOf = ({ file, line, column }: Partial<Frame>): string =>
  [file, line, column].filter((part) => part !== undefined).join(':');

const isOwn = ({ inApp, file, generated }: Frame): boolean => inApp && !!file && !generated;

/** The frame to name as the place of a failure: the innermost that the app's team wrote for it. */
export function siteOf(event: ErrorReport): Frame | undefined {
  const thrown = exceptionsOf(event).flatMap(({ frames = [] }) => frames);
  const frames = [...thrown, ...(event.componentFrames ?? [])];
  // Where the app's own call is lost, the request says more than the function that all requests share.
  if (event.request)
    return frames.find((frame) => isOwn(frame) && !REQUEST_HELPER.test(frame.function ?? ''));
  return frames.find(isOwn) ?? frames.find(({ inApp, file }) => inApp && file);
}

/** The app's function that React itself called, if the stack reaches that far. */
function calledByReact(frames: Frame[]): Frame | undefined {
  const first = frames.findIndex(({ inApp }) => inApp);
  const caller = frames.findIndex(({ file = '' }, at) => at > first && REACT_DOM.test(file));
  return first < 0 ? undefined : frames[caller - 1];
}

/**
 * The name of the app's component that failed, or that rendered the library's which did. The stack
 * is asked first, since React leaves a component with no name or position out of its own list.
 */
export function componentOf({
  exceptions: [thrown],
  componentFrames,
}: ErrorReport): string | undefined {
  if (!componentFrames && !thrown?.reactError) return undefined;
  const candidates = [
    calledByReact(thrown?.frames ?? []),
    componentFrames?.find(({ inApp, unmapped }) => inApp || unmapped),
  ];
  const isNamed = (frame: Frame | undefined): boolean =>
    !!frame?.inApp && !frame.unmapped && COMPONENT_NAME.test(frame.function ?? '');
  return candidates.find(isNamed)?.function;
}
