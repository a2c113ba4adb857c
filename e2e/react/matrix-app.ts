import { join } from 'node:path';
import { bundle, repoRoot } from '../support/bundle';

export const routersFolder = join(import.meta.dirname, 'routers');
const fixture = (name: string) => join(import.meta.dirname, 'fixtures/matrix', name);
const pinned = (name: string) => join(routersFolder, 'node_modules', name);

export interface Setup {
  react: 16 | 17 | 18 | 19;
  /** A package of the repository's, or one of those in routers/package.json. */
  router: string;
  mode?: 'development' | 'production';
}

export const isTanstack = ({ router }: Setup) => router.includes('tanstack');

/** Builds `source` with these versions. It imports the router as 'router'. */
export function buildWith(source: string, setup: Setup): Promise<string> {
  const { react, router, mode = 'production' } = setup;
  const isPinned = /\d$/.test(router);
  return bundle(source, {
    absWorkingDir: isPinned ? routersFolder : repoRoot,
    minify: mode === 'production',
    // The repository's package.json says that no file has side effects.
    ignoreAnnotations: true,
    jsx: 'transform',
    tsconfigRaw: {},
    external: ['/chunk-v1.js'],
    define: { 'process.env.NODE_ENV': `"${mode}"` },
    alias: {
      router,
      render: fixture(react < 18 ? 'render-legacy' : 'render-root'),
      ...(react < 19 && {
        react: pinned(`react-${react}`),
        'react-dom': pinned(`react-dom-${react}`),
        'react-error-boundary': pinned('react-error-boundary-4'),
      }),
      ...(react < 18 && { '@tanstack/react-query': pinned('react-query-4') }),
    },
  });
}

export const buildApp = (setup: Setup): Promise<string> =>
  buildWith(`import '${fixture(isTanstack(setup) ? 'tanstack-router' : 'react-router')}';`, setup);
