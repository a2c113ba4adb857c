import type { ErrorReport, Exception, FirebreakEvent, Frame } from '@firebreak/core';

const MAX_APP_FRAMES_WITH_SOURCE = 3;
const STYLES = { bold: 1, dim: 2, red: 31, yellow: 33, cyan: 36 };
/** Control characters, which start every escape sequence, and those that reorder or break lines. */
const ACTIVE_CHARACTERS = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** Styles a text from an event and makes it inert. */
type Paint = (text: unknown, style?: keyof typeof STYLES) => string;

/** Shows control characters as `\u001b` and the like, so that a terminal prints and never obeys. */
export function inert(text: string): string {
  return text.replace(ACTIVE_CHARACTERS, (character) =>
    character === '\t' ? '  ' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function painter(color: boolean): Paint {
  return (text, style) => {
    const safe = inert(typeof text === 'object' ? JSON.stringify(text) : `${text as string}`);
    return color && style ? `\u001b[${STYLES[style]}m${safe}\u001b[0m` : safe;
  };
}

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
  const place = [frame.file, frame.line, frame.column]
    .filter((part) => part !== undefined)
    .join(':');
  const name = frame.function ?? '<anonymous>';
  const reason = frame.unmapped && frame.file ? ` ${paint(`[${frame.unmapped}]`, 'yellow')}` : '';
  if (!frame.inApp) return `    ${paint(`at ${name}${place && ` (${place})`}`, 'dim')}${reason}`;
  return `    at ${paint(name, 'bold')} (${paint(place, 'cyan')})${reason}`;
}

/** Past its first frame, a run of mapped library frames is mostly React calling itself. */
function isFolded(frames: Frame[], index: number): boolean {
  const isLibrary = (frame?: Frame): boolean => Boolean(frame && !frame.inApp && !frame.unmapped);
  return isLibrary(frames[index]) && isLibrary(frames[index - 1]);
}

function renderFrames(frames: Frame[], paint: Paint, allFrames: boolean): string[] {
  const withSource = frames
    .filter(({ inApp, context }) => inApp && context)
    .slice(0, MAX_APP_FRAMES_WITH_SOURCE);
  let folded = 0;
  return frames.flatMap((frame, index) => {
    if (allFrames || !isFolded(frames, index)) {
      folded = 0;
      return [
        renderFrame(frame, paint),
        ...(withSource.includes(frame) ? renderSource(frame, paint) : []),
      ];
    }
    folded += 1;
    return isFolded(frames, index + 1)
      ? []
      : `    ${paint(`… ${folded} more in libraries`, 'dim')}`;
  });
}

function renderHeading(exception: Exception, index: number, paint: Paint): string[] {
  const { name, message, aggregated, reactError, frames, stack } = exception;
  const lead = index === 0 ? '' : aggregated ? '  Includes ' : '  Caused by ';
  const [title = '', ...rest] = [name, message].filter(Boolean).join(': ').split(/\r?\n/);
  // Later lines are marked, so that a message cannot pose as frames or as another event.
  const lines = [lead + paint(title, 'red'), ...rest.map((line) => `  | ${paint(line, 'red')}`)];
  if (reactError?.explanation) lines.push(`  ${paint(reactError.explanation, 'yellow')}`);
  if (!frames && stack) lines.push(...stack.split('\n').map((line) => `  | ${paint(line, 'dim')}`));
  return lines;
}

/** `PriceRow < PriceTable < Dashboard`, with `?` after a name that may still be minified. */
function renderComponentPath(frames: Frame[], paint: Paint): string[] {
  const own = frames.filter(({ inApp, unmapped }) => inApp || unmapped);
  const names = (own.length > 0 ? own : frames).map(
    (frame) => `${frame.function ?? '<anonymous>'}${frame.unmapped ? '?' : ''}`,
  );
  return names.length > 0 ? [`  Components: ${paint(names.join(' < '), 'bold')}`] : [];
}

function renderError(event: ErrorReport, paint: Paint, allFrames: boolean): string[] {
  const facts = [
    event.level,
    event.source && `from ${event.source}${event.boundary ? ` "${event.boundary}"` : ''}`,
    event.count > 1 && `${event.count} times`,
    event.category,
    event.release && `release ${event.release}`,
    event.url,
    event.groupId && `group ${event.groupId}`,
  ].filter(Boolean);
  return [
    ...event.exceptions.flatMap((exception, index) => [
      ...renderHeading(exception, index, paint),
      ...renderFrames(exception.frames ?? [], paint, allFrames),
    ]),
    ...renderComponentPath(event.componentFrames ?? [], paint),
    `  ${paint(facts.join(' · '), 'dim')}`,
  ];
}

function summarize(event: Exclude<FirebreakEvent, ErrorReport>): string {
  switch (event.type) {
    case 'recovery':
      return `${event.outcome} by ${event.via} after ${event.attempts} attempt(s), error ${event.errorId}`;
    case 'vital':
      return `${event.name} ${event.value} (${event.rating})`;
    case 'session':
      return event.status;
    case 'feedback':
      return event.message;
    default:
      return 'an event type that this version does not know';
  }
}

/** An event as text for a terminal, without a final newline. */
export function renderEvent(
  event: FirebreakEvent,
  { color, allFrames = false }: { color: boolean; allFrames?: boolean },
): string {
  const paint = painter(color);
  if (event.type === 'error') return renderError(event, paint, allFrames).join('\n');
  return `${paint(event.type, 'cyan')} ${paint(summarize(event))}`;
}
