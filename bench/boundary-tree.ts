// Runs in the page.
import { ErrorBoundary } from 'firebreak/react';
import { createElement, type ComponentType, type ReactNode } from 'react';
import { flushSync } from 'react-dom';
import { createRoot } from 'react-dom/client';
import { ErrorBoundary as PeerBoundary } from 'react-error-boundary';

type Boundary = ComponentType<{ fallback: ReactNode; children?: ReactNode }>;

const BOUNDARIES = { firebreak: ErrorBoundary, peer: PeerBoundary } as Record<string, Boundary>;

const Row = ({ text }: { text: string }): ReactNode => createElement('p', null, text);

function mountAndUpdate(name: string): { mount: number; update: number } {
  const Boundary = BOUNDARIES[name] as Boundary;
  const root = createRoot(document.createElement('div'));

  function render(version: number): number {
    const rows = Array.from({ length: 1000 }, (_, key) =>
      createElement(
        Boundary,
        { key, fallback: null },
        createElement(Row, { text: `${key} ${version}` }),
      ),
    );
    const start = performance.now();
    flushSync(() => root.render(rows));
    return performance.now() - start;
  }

  const times = { mount: render(0), update: render(1) };
  root.unmount();
  return times;
}

Object.assign(globalThis, { mountAndUpdate });
