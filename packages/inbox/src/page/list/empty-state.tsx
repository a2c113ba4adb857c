import type { ReactNode } from 'react';
import { Code } from '../code';

const snippet = (endpoint: string): string => `import { init } from 'firebreak';
import { ErrorBoundary, rootErrorHandlers } from 'firebreak/react';

init({ endpoint: '${endpoint}', release: '1.0.0' });

createRoot(element, rootErrorHandlers()).render(
  <ErrorBoundary name="app"><App /></ErrorBoundary>,
);`;

export function EmptyState({ endpoint = 'events' }: { endpoint?: string }): ReactNode {
  return (
    <div className="card blank">
      <img src="icon.svg" alt="" width="44" height="44" />
      <h1>Waiting for the first error</h1>
      <p>Add this to your app’s entry file. Errors appear here as they happen.</p>
      <pre className="snippet">
        <Code
          text={snippet(
            endpoint.startsWith('/') ? endpoint : new URL(endpoint, document.baseURI).href,
          )}
        />
      </pre>
      <p>
        For original source in stacks, add <code>firebreak()</code> from <code>firebreak/vite</code>{' '}
        to your build.
      </p>
    </div>
  );
}
