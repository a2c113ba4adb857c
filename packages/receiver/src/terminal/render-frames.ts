import type { Frame } from '@firebreak/core';
import { componentLabel, componentPath, locationOf } from '@firebreak/report';
import { inert, type Paint } from './paint';

const MAX_APP_FRAMES_WITH_SOURCE = 3;
/** As a package, or as the file that a dev server bundles it into. */
const REACT_FILE = /node_modules\/(?:.*\/)?(?:react|react-dom|scheduler)(?:\/|[_.][^/]*$)/;

function renderSource({ context, line = 0, column = 1 }: Frame, paint: Paint): string[] {
  if (!context) return [];
  const first = line - context.before.length;
  const width = String(line + context.after.length).length;
  return [...context.before, context.line, ...context.after].flatMap((text, index) => {
    const row = `${String(first + index).padStart(width)} | ${text}`.trimEnd();
    if (first + index !== line) return `        ${paint(row, 'dim')}`;
    const indent = ' '.repeat(inert(text.slice(0, column - 1)).length);
    return [
      `      ${paint('>', 'red')} ${paint(row, 'bold')}`,
      `        ${paint(`${' '.repeat(width)} |`, 'dim')} ${indent}${paint('^', 'red')}`,
    ];
  });
}

function renderFrame(frame: Frame, paint: Paint): string {
  const place = locationOf(frame);
  const name = frame.function ?? '<anonymous>';
  const reason = frame.unmapped && frame.file ? ` ${paint(`[${frame.unmapped}]`, 'yellow')}` : '';
  if (!frame.inApp) return `    ${paint(`at ${name}${place && ` (${place})`}`, 'dim')}${reason}`;
  return `    at ${paint(name, 'bold')} (${paint(place, 'cyan')})${reason}`;
}

/** An unmapped frame may be the app's, unless its address says otherwise or it has none. */
const isLibrary = ({ inApp, unmapped, file }: Frame): boolean =>
  !inApp && (!unmapped || !file || file.includes('node_modules'));

const isReact = ({ file = '' }: Frame): boolean => REACT_FILE.test(file);

/** Neighbours that are all a library's, or one other frame. */
function toRuns(frames: Frame[]): Frame[][] {
  const runs: Frame[][] = [];
  for (const frame of frames) {
    const run = runs.at(-1);
    if (run && isLibrary(frame) && run.every(isLibrary)) run.push(frame);
    else runs.push([frame]);
  }
  return runs;
}

/** A run's first frame says what threw, or who called the app. That React called it is no news. */
function renderLibraryRun(run: Frame[], isThrowSite: boolean, paint: Paint): string[] {
  const note = (text: string): string => `    ${paint(`… ${text}`, 'dim')}`;
  const [first, ...rest] = run as [Frame, ...Frame[]];
  if (isReact(first) && !isThrowSite) {
    const onlyReact = run.every((frame) => !frame.file || isReact(frame));
    return [note(`${run.length} in ${onlyReact ? 'React' : 'React and other libraries'}`)];
  }
  const folded = rest.length > 0 ? [note(`${rest.length} more in libraries`)] : [];
  return [renderFrame(first, paint), ...folded];
}

export function renderFrames(frames: Frame[], paint: Paint, allFrames: boolean): string[] {
  const withSource = frames
    .filter(({ inApp, context }) => inApp && context)
    .slice(0, MAX_APP_FRAMES_WITH_SOURCE);
  /** Why a script is unmapped is said at its first frame. */
  function tersely(frame: Frame): Frame {
    const first = frames.find((it) => it.file === frame.file && it.unmapped === frame.unmapped);
    return allFrames || first === frame ? frame : { ...frame, unmapped: undefined };
  }
  return toRuns(frames).flatMap((run, index) =>
    !allFrames && run.every(isLibrary)
      ? renderLibraryRun(run, index === 0, paint)
      : run.flatMap((frame) => [
          renderFrame(tersely(frame), paint),
          ...(withSource.includes(frame) ? renderSource(frame, paint) : []),
        ]),
  );
}

/** `PriceRow < PriceTable < Dashboard`. */
export function renderComponentPath(frames: Frame[], paint: Paint): string[] {
  const names = componentPath(frames).map(componentLabel);
  return names.length > 0 ? [`  Components: ${paint(names.join(' < '), 'bold')}`] : [];
}
