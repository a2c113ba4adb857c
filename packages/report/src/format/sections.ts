import type { ErrorReport, Exception, Frame } from '@firebreak/core';
import { parseStack } from '../stack/stack-parser';
import { locationOf, siteOf } from '../title/place';
import { titleOf } from '../title/title';
import { exceptionsOf } from '../title/words';
import { describeBreadcrumb } from './breadcrumbs';
import { componentLabel, componentPath } from './components';
import { detailsOf, labelled } from './details';
import { summarize } from './stacktrace';
import { formatDuration } from './values';

/** These keep a report to about a page. */
const MAX = {
  titleLines: 4,
  detailLines: 12,
  sources: 3,
  frames: 8,
  causes: 3,
  components: 12,
  steps: 8,
};

/** The heading is ours. The lines come from the event, and so from anyone. */
export interface Section {
  heading: string;
  lines: string[];
}

/** How many a whole group has hit, which one event does not know. */
export interface Hit {
  events: number;
  users?: number;
}

const describeFrame = (frame: Partial<Frame>): string =>
  `${frame.function ?? '<anonymous>'} (${locationOf(frame) || 'native'})`;

function summary(event: ErrorReport): string[] {
  const site = siteOf(event);
  return [
    ...summarize(titleOf(event)).split(/\r?\n/, MAX.titleLines),
    ...(site ? [`at ${describeFrame(site)}`] : []),
    ...detailsOf(event).flatMap((detail) => labelled(detail).slice(0, MAX.detailLines)),
  ];
}

function excerpt(frame: Frame): string[] {
  const { before, line: failing, after } = frame.context!;
  const { line = 1 } = frame;
  const width = String(line + after.length).length;
  const rows = [...before, failing, ...after].map((text, index) => {
    const number = line - before.length + index;
    return `${number === line ? '>' : ' '} ${String(number).padStart(width)} | ${text}`.trimEnd();
  });
  return ['', describeFrame(frame), ...rows];
}

/** React's own errors have no frame of the app's, so the place may be a component. */
function source(event: ErrorReport): string[] {
  const thrown = exceptionsOf(event).flatMap(({ frames = [] }) => frames);
  const own = [siteOf(event), ...thrown.filter(({ inApp, generated }) => inApp && !generated)];
  const byPlace = new Map(
    own.flatMap((frame) => (frame?.context ? [[locationOf(frame), frame]] : [])),
  );
  return [...byPlace.values()].slice(0, MAX.sources).flatMap(excerpt).slice(1);
}

/** The throw site and the app's frames. */
function frameLines({ frames, stack, message }: Exception): string[] {
  const all: Partial<Frame>[] = frames ?? parseStack(`${stack ?? ''}`, message);
  const shown = all.filter(({ inApp }, at) => at === 0 || inApp !== false).slice(0, MAX.frames);
  const lines = shown.map(
    (frame) =>
      `  at ${describeFrame(frame)}${frame.unmapped && frame.file ? ` [${frame.unmapped}]` : ''}`,
  );
  return all.length > shown.length ? [...lines, `  … ${all.length - shown.length} more`] : lines;
}

function stack(event: ErrorReport): string[] {
  return exceptionsOf(event)
    .slice(0, MAX.causes + 1)
    .flatMap((exception, index) => {
      const lead = `${exception.aggregated ? 'Includes' : 'Caused by'} ${summarize(exception)}`;
      return [...(index > 0 ? [lead] : []), ...frameLines(exception)];
    });
}

function components({ componentFrames }: ErrorReport): string[] {
  const names = componentPath(componentFrames).slice(0, MAX.components).map(componentLabel);
  return names.length > 0 ? [names.join(' < ')] : [];
}

function steps({ breadcrumbs = [], timestamp, url }: ErrorReport): string[] {
  return breadcrumbs.slice(-MAX.steps).map((crumb) => {
    const lead =
      crumb.timestamp > 0 && `${formatDuration(Math.max(0, timestamp - crumb.timestamp))} before`;
    return [lead, crumb.category, describeBreadcrumb(crumb, url)].filter(Boolean).join('  ');
  });
}

function circumstances(event: ErrorReport, hit: Hit = { events: event.count }): string[] {
  const count = (number: number | undefined, noun: string): string | false =>
    !!number && `${number} ${noun}${number === 1 ? '' : 's'}`;
  const time = new Date(event.timestamp);
  const facts = {
    Hit: [count(hit.events, 'time'), count(hit.users, 'user')].filter(Boolean).join(', '),
    Release: event.release,
    Environment: event.environment,
    Page: event.url,
    Time: !Number.isNaN(time.getTime()) && time.toISOString(),
    Boundary: event.boundary,
    Category: event.category,
    Trace: event.traceId,
    Group: event.groupId,
  };
  return Object.entries(facts).flatMap(([label, value]) => (value ? `${label}: ${value}` : []));
}

export function sectionsOf(event: ErrorReport, hit: Hit | undefined): Section[] {
  return [
    { heading: 'What failed', lines: summary(event) },
    { heading: 'Source', lines: source(event) },
    { heading: 'Stack', lines: stack(event) },
    { heading: 'Components', lines: components(event) },
    { heading: 'Last steps', lines: steps(event) },
    { heading: 'Circumstances', lines: circumstances(event, hit) },
  ].filter(({ lines }) => lines.length > 0);
}
