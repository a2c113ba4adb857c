import type { ErrorReport, Exception, FirebreakEvent } from '@firebreak/core';
import { describeSilentFailure, isFromServer, titleOf } from '@firebreak/report';
import { painter, type Paint } from './paint';
import { renderComponentPath, renderFrames } from './render-frames';

function renderHeading(exception: Exception, index: number, paint: Paint): string[] {
  const { name, message, aggregated, reactError, frames, stack } = exception;
  const lead = index === 0 ? '' : aggregated ? '  Includes ' : '  Caused by ';
  const [title = '', ...rest] = [name, message].filter(Boolean).join(': ').split(/\r?\n/);
  // Later lines are marked, so that a message cannot pose as frames or as another event.
  const lines = [lead + paint(title, 'red'), ...rest.map((line) => `  | ${paint(line, 'red')}`)];
  const explanation = reactError?.explanation;
  if (explanation && explanation !== message) lines.push(`  ${paint(explanation, 'yellow')}`);
  if (!frames && stack) lines.push(...stack.split('\n').map((line) => `  | ${paint(line, 'dim')}`));
  return lines;
}

/** The request, and what the thrown value said where the title says something else. */
function renderDetails(event: ErrorReport, paint: Paint): string[] {
  const { request, reduced, exceptions } = event;
  const said = exceptions[0]?.message.split(/\r?\n/, 1)[0] ?? '';
  const isRetitled = /\w/.test(said) && !titleOf(event).message.includes(said);
  return [
    isRetitled && !exceptions[0]?.reactError && `Message: ${said}`,
    request &&
      `Request: ${[request.method, request.url].filter(Boolean).join(' ')} → ${request.status || 'no answer'}`,
    describeSilentFailure(event),
    reduced && 'Sent without its message, because the SDK had not finished loading',
  ].flatMap((line) => (line ? `  ${paint(line, 'dim')}` : []));
}

function describeImpact(event: ErrorReport): string | undefined {
  const { pageBroken, handled } = event;
  if (isFromServer(event)) return 'on the server';
  if (pageBroken) return 'page broken';
  return handled === false ? 'uncaught' : undefined;
}

function renderError(event: ErrorReport, paint: Paint, allFrames: boolean): string[] {
  const facts = [
    event.level,
    describeImpact(event),
    event.source && `from ${event.source}${event.boundary ? ` "${event.boundary}"` : ''}`,
    event.count > 1 && `${event.count} times`,
    event.category,
    event.release && `release ${event.release}`,
    event.url,
    event.traceId && `trace ${event.traceId}`,
    event.groupId && `group ${event.groupId}`,
  ].filter(Boolean);
  return [
    ...event.exceptions.flatMap((exception, index) => [
      ...renderHeading(index === 0 ? { ...exception, ...titleOf(event) } : exception, index, paint),
      ...(index === 0 ? renderDetails(event, paint) : []),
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
