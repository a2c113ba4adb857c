import { dirname } from 'node:path';
import type { Remedy } from '../options';
import type { App, Sighting } from './app';
import { dependsOnFirebreak, findPackage, isAtLeast, packageName } from './packages';

const FIRST_ROUTER_WITH_ON_ERROR = '7.11.0';

/** Failures that the app's set-up cannot see. */
export interface BlindSpot {
  remedy: Remedy;
  /** What goes unreported. */
  missed: string;
  /** The file that shows it. */
  path: string;
  /** What to add. */
  lines: string[];
}

const isReactRouter = (from: string): boolean => /^react-router(?:-dom|\/dom)?$/.test(from);
const isTanstackRouter = (from: string): boolean => from === '@tanstack/react-router';
const isTanstackQuery = (from: string): boolean =>
  /^@tanstack\/(?:react-query|query-core)$/.test(from);

function isOtherLibrary(from: string, path: string): boolean {
  const name = packageName(from);
  const folder = name && name !== 'firebreak' && findPackage(name, dirname(path));
  // A package that builds on Firebreak may well be handing on our own boundary.
  return Boolean(folder) && !dependsOnFirebreak(folder as string);
}

function pluginLines(app: App, plugin: string, argument = ''): string[] {
  return [
    `import { addPlugin } from '${app.loads('firebreak/lazy') ? 'firebreak/lazy' : 'firebreak'}';`,
    `import { ${plugin} } from 'firebreak/plugins';`,
    `addPlugin(${plugin}(${argument}));`,
  ];
}

function needsPlugin(app: App, remedy: Remedy, argument: string, missed: string, seen?: Sighting) {
  if (!seen || app.has(remedy)) return [];
  return [{ remedy, missed, path: seen.path, lines: pluginLines(app, remedy, argument) }];
}

/** In framework mode the router is made out of the app's sight, and `onError` is the way in. */
function needsOnError(app: App, seen?: Sighting): BlindSpot[] {
  if (!seen || app.has('reactRouter') || !takesOnError(app, seen)) return [];
  const lines = [
    "import { routerErrorHandler } from 'firebreak/react';",
    '<HydratedRouter onError={routerErrorHandler()} />',
  ];
  return [{ remedy: 'reactRouter', missed: "React Router's failures", path: seen.path, lines }];
}

/** Redux Toolkit turns what a thunk throws into an action, so only a middleware hears of it. */
function needsMiddleware(app: App): BlindSpot[] {
  const store = app.find(/^configureStore$/, (from) =>
    /^@reduxjs\/toolkit(?:\/react)?$/.test(from),
  );
  if (!store || app.has('reduxErrors')) return [];
  const lines = [
    "import { reduxErrors } from 'firebreak/plugins';",
    'configureStore({ middleware: (getDefault) => getDefault().concat(reduxErrors()) });',
  ];
  const missed = "What Redux Toolkit's thunks and queries throw";
  return [{ remedy: 'reduxErrors', missed, path: store.path, lines }];
}

function takesOnError(app: App, { path }: Sighting): boolean {
  const version = app.versionOf('react-router', path) ?? app.versionOf('react-router-dom', path);
  return isAtLeast(version, FIRST_ROUTER_WITH_ON_ERROR);
}

/** React tells only the root what another boundary caught, and before 19 only the console. */
function needsCaughtErrors(app: App, catcher?: Sighting): BlindSpot[] {
  const react = catcher && app.versionOf('react', catcher.path);
  if (!catcher || !react) return [];
  const missed = `The render errors that ${packageName(catcher.from)} catches`;
  if (!isAtLeast(react, '19')) return needsPlugin(app, 'caughtErrors', '', missed, catcher);

  // Where a framework owns the root, there is no line to add.
  const root = app.find(/^(?:create|hydrate)Root$/, (from) => from === 'react-dom/client');
  if (!root || app.has('rootErrorHandlers') || app.has('onCaughtError')) return [];
  const before = root.name === 'createRoot' ? 'element' : 'document, <App />';
  const lines = [
    "import { rootErrorHandlers } from 'firebreak/react';",
    `${root.name}(${before}, rootErrorHandlers());`,
  ];
  return [{ remedy: 'rootErrorHandlers', missed, path: root.path, lines }];
}

export function findBlindSpots(app: App): BlindSpot[] {
  const unlessHandled = (seen?: Sighting): Sighting | undefined =>
    seen && app.has('routerErrorHandler') && takesOnError(app, seen) ? undefined : seen;
  const dataRouter = unlessHandled(
    app.find(/^create(?:Browser|Hash|Memory)Router$/, isReactRouter) ??
      app.find(/^RouterProvider$/, isReactRouter),
  );
  const frameworkRouter = unlessHandled(app.find(/^HydratedRouter$/, isReactRouter));
  // A provider tells of an instance that another package has made.
  const tanstackRouter =
    app.find(/^createRouter$/, isTanstackRouter) ?? app.find(/^RouterProvider$/, isTanstackRouter);
  const queryClient =
    app.find(/^QueryClient$/, isTanstackQuery) ??
    app.find(/^QueryClientProvider$/, isTanstackQuery);
  const boundary = app.find(/^(?:with)?ErrorBoundary$/, isOtherLibrary);
  const onError = needsOnError(app, frameworkRouter);
  const catcher =
    dataRouter ?? tanstackRouter ?? boundary ?? (onError[0] ? undefined : frameworkRouter);

  return [
    ...needsPlugin(
      app,
      'reactRouter',
      'router',
      "React Router's loader, action and lazy failures",
      dataRouter,
    ),
    ...onError,
    ...needsPlugin(
      app,
      'tanstackRouter',
      'router',
      "TanStack Router's loader failures",
      tanstackRouter,
    ),
    ...needsPlugin(
      app,
      'tanstackQuery',
      'queryClient',
      'Failed queries and mutations',
      queryClient,
    ),
    ...needsMiddleware(app),
    ...needsCaughtErrors(app, catcher),
  ];
}
