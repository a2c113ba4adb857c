import { attempt } from '@firebreak/core';
import { createElement, type ReactElement } from 'react';
import type { FallbackProps } from '../boundary/types';
import { summarize } from '../thrown';

export function ErrorDetails({ error, componentStack }: Partial<FallbackProps>): ReactElement {
  return (
    <details dir="ltr">
      <summary>{summarize(error)}</summary>
      <pre style={{ whiteSpace: 'pre-wrap', textAlign: 'left', fontSize: 12 }}>
        {attempt(() => (error as Error).stack?.toString())}
        {componentStack}
      </pre>
    </details>
  );
}
