import type { ErrorReport, Exception, FirebreakEvent } from '@firebreak/core';
import {
  describeOtherEvent,
  detailsOf,
  isFromServer,
  labelled,
  siteOf,
  titleOf,
  type Detail,
} from '@firebreak/report';
import { painter, type Paint, type Style } from './paint';
import { renderComponentPath, renderFrames } from './render-frames';

function renderHeading(exception: Exception, index: number, paint: Paint): string[] {
  const { name, message, aggregated, frames, stack } = exception;
  const lead = index === 0 ? '' : aggregated ? '  Includes ' : '  Caused by ';
  const [title = '', ...rest] = [name, message].filter(Boolean).join(': ').split(/\r?\n/);
  // Later lines are marked, so that a message cannot pose as frames or as another event.
  const lines = [lead + paint(title, 'red'), ...rest.map((line) => `  | ${paint(line, 'red')}`)];
  if (!frames && stack) lines.push(...stack.split('\n').map((line) => `  | ${paint(line, 'dim')}`));
  return lines;
}

const DETAIL_STYLES: Partial<Record<Detail['key'], Style>> = { cause: 'yellow', hint: 'cyan' };

const renderDetails = (event: ErrorReport, paint: Paint): string[] =>
  detailsOf(event).flatMap((detail) =>
    labelled(detail).map((line) => `  ${paint(line, DETAIL_STYLES[detail.key])}`),
  );

/** When React itself throws, no frame of the stack is the app's, and the component's source is shown. */
function renderSite(event: ErrorReport, paint: Paint): string[] {
  const site = siteOf(event);
  const isShown = event.exceptions.some(({ frames }) => frames?.some((frame) => frame === site));
  return site && !isShown ? renderFrames([site], paint, false) : [];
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
    ...renderSite(event, paint),
    `  ${paint(facts.join(' · '), 'dim')}`,
  ];
}

/** An event as text for a terminal, without a final newline. */
export function renderEvent(
  event: FirebreakEvent,
  { color, allFrames = false }: { color: boolean; allFrames?: boolean },
): string {
  const paint = painter(color);
  if (event.type === 'error') return renderError(event, paint, allFrames).join('\n');
  return `${paint(event.type, 'cyan')} ${paint(describeOtherEvent(event))}`;
}
