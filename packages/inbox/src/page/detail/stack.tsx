import type { Exception, Frame } from '@firebreak/core';
import { locationOf } from '@firebreak/report';
import type { ReactNode } from 'react';
import { Code } from '../code';
import { plural } from '../format';
import { Facts } from './facts';

function Source({ context, line }: { context: NonNullable<Frame['context']>; line: number }) {
  const first = line - context.before.length;
  return (
    <div className="source">
      {[...context.before, context.line, ...context.after].map((text, index) => (
        <div key={index} className={first + index === line ? 'line current' : 'line'}>
          <span className="line-number">{first + index}</span>
          <Code text={text} />
        </div>
      ))}
    </div>
  );
}

export function FrameView({ frame, open }: { frame: Frame; open?: boolean }): ReactNode {
  const label = (
    <>
      <strong>{frame.function ?? '(anonymous)'}</strong>{' '}
      <span className="muted">{locationOf(frame)}</span>{' '}
      {frame.unmapped && <span className="badge">{frame.unmapped}</span>}
    </>
  );
  if (!frame.context) return <div className="frame frame-label">{label}</div>;
  return (
    <details className="frame" open={open}>
      <summary className="frame-label">{label}</summary>
      <Source context={frame.context} line={frame.line ?? 1} />
    </details>
  );
}

/** Neighbours that are all the app's, or all a library's. */
function toRuns(frames: Frame[]): Frame[][] {
  const runs: Frame[][] = [];
  for (const frame of frames) {
    const run = runs.at(-1);
    if (run?.[0]?.inApp === frame.inApp) run.push(frame);
    else runs.push([frame]);
  }
  return runs;
}

function Frames({ frames }: { frames: Frame[] }): ReactNode {
  const runs = toRuns(frames);
  const opened = frames.filter(({ inApp, context }) => inApp && context).slice(0, 2);
  return runs.map((run, position) => {
    const views = run.map((frame, index) => (
      <FrameView key={`${position} ${index}`} frame={frame} open={opened.includes(frame)} />
    ));
    if (run[0]?.inApp) return views;
    return (
      <details key={position} className="frame library" open={runs.length === 1}>
        <summary className="frame-label muted">{plural(run.length, 'library frame')}</summary>
        {views}
      </details>
    );
  });
}

function ExceptionView({ exception, isThrown }: { exception: Exception; isThrown: boolean }) {
  const { name, message, aggregated, frames, stack, props } = exception;
  return (
    <div className="exception">
      <h3>
        {!isThrown && <span className="muted">{aggregated ? 'Includes ' : 'Caused by '}</span>}
        <strong>{name}</strong> {message}
      </h3>
      <Facts values={props} />
      <div className="frames">
        {frames?.length ? (
          <Frames frames={frames} />
        ) : (
          <pre className="frame frame-label muted">{stack ?? 'No stack was recorded.'}</pre>
        )}
      </div>
    </div>
  );
}

export function Stack({ exceptions }: { exceptions: Exception[] }): ReactNode {
  return exceptions.map((exception, index) => (
    <ExceptionView key={index} exception={exception} isThrown={index === 0} />
  ));
}
