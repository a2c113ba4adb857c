import { createElement, type ReactElement } from 'react';
import type { FallbackProps } from '../boundary/types';
import { safely } from '../safely';
import { summarize } from '../thrown';

export function ErrorDetails({ error, componentStack }: Partial<FallbackProps>): ReactElement {
  return (
    <details dir="ltr">
      <summary>{summarize(error)}</summary>
      <pre style={{ whiteSpace: 'pre-wrap', textAlign: 'left', fontSize: 12 }}>
        {safely(() => (error as Error).stack?.toString())}
        {componentStack}
      </pre>
    </details>
  );
}
