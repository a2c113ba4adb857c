import type { ErrorReport } from '@firebreak/core';
import { extraOf, formatDuration, numberIn } from '@firebreak/report';
import type { ReactNode } from 'react';
import { formatBytes, formatCount } from '../format';
import { Section } from '../parts';

const HEIGHT = 100;

interface Point {
  ageMs: number;
  value: number;
}

/** A sender may have put anything in `extra`, so only samples that have both numbers count. */
function seriesOf(samples: unknown[], field: string): Point[] {
  return samples
    .flatMap((sample) => {
      const [ageMs, value] = [numberIn(sample, 'ageMs'), numberIn(sample, field)];
      return ageMs === undefined || value === undefined ? [] : { ageMs, value };
    })
    .sort((a, b) => a.ageMs - b.ageMs);
}

interface ChartProps {
  name: string;
  points: Point[];
  format: (value: number) => string;
  limit?: number;
}

function Chart({ name, points, format, limit }: ChartProps): ReactNode {
  const [first, last] = [points[0], points.at(-1)];
  if (!first || !last) return null;
  const peak = Math.max(...points.map(({ value }) => value));
  // A limit that is far away would flatten the line.
  const drawnLimit = limit && peak > limit / 4 ? limit : undefined;
  const top = Math.max(peak, drawnLimit ?? 0, 1) * 1.08;
  const span = last.ageMs - first.ageMs;
  const y = (value: number): number => HEIGHT * (1 - value / top);
  const line = span
    ? points.map(({ ageMs, value }) => `${(100 * (ageMs - first.ageMs)) / span},${y(value)}`)
    : [`0,${y(last.value)}`, `100,${y(last.value)}`];
  const summary = `${span ? `${format(first.value)} → ` : ''}${format(last.value)}${limit ? ` of ${format(limit)}` : ''}`;
  return (
    <figure className="chart">
      <figcaption>
        <span className="muted">{name}</span> <strong>{summary}</strong>
      </figcaption>
      <svg
        viewBox={`0 0 100 ${HEIGHT}`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`${name}: ${summary}`}
      >
        <polygon points={`0,${HEIGHT} ${line.join(' ')} 100,${HEIGHT}`} />
        <polyline points={line.join(' ')} />
        {drawnLimit && <line x1="0" x2="100" y1={y(drawnLimit)} y2={y(drawnLimit)} />}
      </svg>
      <div className="axis muted">
        <span>{formatDuration(first.ageMs)} after loading</span>
        {span > 0 && <span>{formatDuration(last.ageMs)}</span>}
      </div>
    </figure>
  );
}

/** The heap and the DOM over the last minutes of a tab that died. */
export function Memory({ event }: { event: ErrorReport }): ReactNode {
  const { memory } = extraOf(event);
  if (event.category !== 'tab-crash' || !Array.isArray(memory)) return null;
  const [heap, nodes] = [seriesOf(memory, 'heapBytes'), seriesOf(memory, 'domNodes')];
  if (heap.length + nodes.length === 0) return null;
  const limit = seriesOf(memory, 'heapLimitBytes').at(-1)?.value;
  return (
    <Section title="Memory before the crash">
      <div className="charts">
        <Chart name="JavaScript heap" points={heap} format={formatBytes} limit={limit} />
        <Chart name="DOM elements" points={nodes} format={formatCount} />
      </div>
    </Section>
  );
}
