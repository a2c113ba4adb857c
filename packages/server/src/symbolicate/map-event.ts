import type { ErrorReport, Exception } from '@firebreak/core';
import {
  asList,
  asText,
  componentOf,
  decodeReactError,
  hintOf,
  isRecord,
  parseComponentStack,
  parseStack,
  regroup,
  type StackFrame,
} from '@firebreak/report';
import { mapComponentFrames } from './frames/component-frames';
import { isCharacterOffset, mapCharacterOffset } from './frames/freeze-frame';
import { mapFrame, type EventMaps } from './frames/stack-frames';
import { diagnose } from './source/diagnosis';

const MAX_FRAMES_PER_STACK = 200;
const MAX_FRAMES_PER_EVENT = 1000;
const MAX_SCRIPTS_PER_EVENT = 50;

/** An error with its stacks parsed. */
export interface ParsedError {
  event: ErrorReport;
  exceptions: { exception: Exception; stack: StackFrame[] }[];
  components: StackFrame[];
}

export function parseError(event: ErrorReport): ParsedError {
  let room = MAX_FRAMES_PER_EVENT;
  const given = asList(event.exceptions).filter(isRecord) as unknown as Exception[];
  const exceptions = given.map((exception) => {
    const frames = parseStack(asText(exception.stack), asText(exception.message));
    const stack = frames.slice(0, Math.min(room, MAX_FRAMES_PER_STACK));
    room -= stack.length;
    return { exception, stack };
  });
  const components = parseComponentStack(asText(event.componentStack));
  return { event, exceptions, components: components.slice(0, MAX_FRAMES_PER_STACK) };
}

/** The URLs of the scripts whose maps are needed. */
export function scriptsOf({ exceptions, components }: ParsedError): string[] {
  const urls: string[] = [];
  for (const frames of [...exceptions.map(({ stack }) => stack), components]) {
    for (const { file, column } of frames) {
      const isScript = file && file !== '<eval>' && column !== undefined;
      if (isScript && urls.length < MAX_SCRIPTS_PER_EVENT && !urls.includes(file)) urls.push(file);
    }
  }
  return urls;
}

function mapException(
  { exception, stack }: ParsedError['exceptions'][number],
  event: ErrorReport,
  maps: EventMaps,
): Exception {
  const frames = stack.map((frame) =>
    isCharacterOffset(frame, event)
      ? mapCharacterOffset(frame, maps)
      : mapFrame(frame, maps, 'name'),
  );
  const mapped = { ...exception, frames };
  const reactError = decodeReactError(asText(exception.message));
  // What symbolication adds is never taken from the sender.
  if (reactError) mapped.reactError = reactError;
  else if ('reactError' in mapped) delete mapped.reactError;
  const diagnosis = diagnose(asText(exception.name), asText(exception.message), stack, maps);
  if (diagnosis) mapped.diagnosis = diagnosis;
  else if ('diagnosis' in mapped) delete mapped.diagnosis;
  return mapped;
}

/** What the sender put in these fields is replaced, or removed. */
function withFindings(event: ErrorReport): ErrorReport {
  const [component, hint] = [componentOf(event), hintOf(event)];
  if (component) event.component = component;
  else if ('component' in event) delete event.component;
  if (hint) event.hint = hint;
  else if ('hint' in event) delete event.hint;
  return event;
}

/** Has no effects, since it runs again if it came upon sources that were not analysed yet. */
export function mapError(
  { event, exceptions, components }: ParsedError,
  maps: EventMaps,
): ErrorReport {
  const result = { ...event };
  result.exceptions = exceptions.map((parsed) => mapException(parsed, event, maps));
  if (components.length > 0) result.componentFrames = mapComponentFrames(components, maps);
  else if ('componentFrames' in result) delete result.componentFrames;
  return withFindings(regroup(result));
}
