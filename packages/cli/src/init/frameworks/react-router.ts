import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findPackage, isAtLeast } from '@firebreak/bundler';
import { Failure } from '../../command';
import { dependenciesOf, findScript, versionOf } from '../../project';
import { useImport } from '../code/imports';
import { appendItem, appendToFile } from '../code/insert';
import { callsOf, nameOf, tagsOf } from '../code/names';
import { Unsure } from '../code/source';
import { defaultExportOf, exportedNames, flagSetting, textSetting, valueOf } from '../code/values';
import { ownPathOf, type Destination } from '../destination';
import { addVitePlugin } from '../steps/bundler-config';
import { addInit } from '../steps/init-call';
import { addPlugins, pluginsForReact } from '../steps/plugins';
import { addRootHandlers } from '../steps/root';
import { addServerHandlers, SERVER_PATH } from '../steps/server-handlers';
import type { Setting } from './setting';

const FIRST_WITH_ON_ERROR = '7.11.0';
const ROUTER = { names: /^HydratedRouter$/, from: /^react-router(?:-dom|\/dom)?$/ };
const FILE_ROUTES = { names: /^flatRoutes$/, from: /^@react-router\/fs-routes$/ };

const CLIENT_ENTRY = `import { startTransition, StrictMode } from 'react';
import { hydrateRoot } from 'react-dom/client';
import { HydratedRouter } from 'react-router/dom';

const app = (
  <StrictMode>
    <HydratedRouter />
  </StrictMode>
);

startTransition(() => {
  hydrateRoot(document, app);
});`;

function addOnError({ plan }: Setting, entry: string): void {
  const lines = [
    "import { routerErrorHandler } from 'firebreak/react';",
    '<HydratedRouter onError={routerErrorHandler()} />',
  ];
  plan.edit(entry, lines, (source) => {
    const [tag] = tagsOf(source, ROUTER);
    if (!tag) throw new Unsure('it has no <HydratedRouter>');
    if (tag.attributes.some((each) => !('name' in each) || nameOf(each.name) === 'onError')) {
      throw new Unsure('its router may have an onError already, which should call ours');
    }
    const handler = useImport(source, 'routerErrorHandler', 'firebreak/react');
    source.edits.appendLeft(tag.name.end!, ` onError={${handler}()}`);
  });
}

function setUpClient(setting: Setting, folder: string, destination: Destination): void {
  const { project, plan, extension } = setting;
  const existing = findScript(folder, 'entry.client');
  const entry = existing ?? join(folder, `entry.client.${extension}x`);
  if (!existing) plan.create(entry, CLIENT_ENTRY);
  addPlugins(project, plan);
  if (!setting.hasInit) addInit(plan, entry, destination, pluginsForReact(project));
  addRootHandlers(plan, entry);
  if (project.app.has('routerErrorHandler')) return;
  if (isAtLeast(versionOf(project, 'react-router') ?? FIRST_WITH_ON_ERROR, FIRST_WITH_ON_ERROR)) {
    addOnError(setting, entry);
  } else plan.notes.push("Upgrade React Router to 7.11 to hear of the browser's loaders.");
}

function addHandleError({ project, plan }: Setting, folder: string, from: string): void {
  const line = `export { handleError } from '${from}';`;
  const existing = findScript(folder, 'entry.server');
  const path = existing ?? join(folder, 'entry.server.tsx');
  if (!existing) {
    // The file that React Router uses until the app has its own, as `react-router reveal` copies it.
    const dev = findPackage('@react-router/dev', project.root) ?? '';
    const usual = join(dev, 'dist/config/defaults/entry.server.node.tsx');
    const needs = ['@react-router/node', 'isbot'];
    if (!existsSync(usual) || !needs.every((name) => name in dependenciesOf(project.manifest))) {
      const reason = '`react-router reveal entry.server` has to write it first';
      plan.byHand.push({ path, reason, lines: [line] });
      return;
    }
    plan.changes.set(path, { after: readFileSync(usual, 'utf8') });
  }
  plan.edit(path, [`import { handleError } from '${from}'; // Call it from yours`], (source) => {
    if (source.text.includes('firebreak')) return;
    if (exportedNames(source).includes('handleError')) throw new Unsure('it has a handleError');
    appendToFile(source, line);
  });
}

/** The file's name is the one that `flatRoutes()` finds by itself. */
function addRoute(setting: Setting, folder: string, path: string, from: string): void {
  const { project, plan, extension } = setting;
  const isOurRoute = (file: string): boolean =>
    plan.open(file, /\baction\b[^;]*firebreak(?:\/react-router|\.server)/) !== undefined;
  if (project.files.some(isOurRoute)) return;
  const name = `routes/${path.slice(1).replaceAll('/', '.')}`;
  if (findScript(folder, name)) {
    throw new Failure(`The app has a route at ${path}. Choose another with --endpoint.`, 2);
  }
  plan.create(join(folder, `${name}.${extension}`), `export { action } from '${from}';`);

  const details = `('${path.slice(1)}', '${name}.${extension}')`;
  const routes = findScript(folder, 'routes') ?? join(folder, 'routes.ts');
  plan.edit(routes, [`route${details}`], (source) => {
    if (callsOf(source, FILE_ROUTES).some((call) => call.arguments.length === 0)) return;
    const list = valueOf(source, defaultExportOf(source));
    if (list.type !== 'ArrayExpression') throw new Unsure('its routes are not a plain list');
    appendItem(source, list, useImport(source, 'route', '@react-router/dev/routes') + details);
  });
}

export function setUpReactRouter(setting: Setting): void {
  const { project, plan, destination, extension } = setting;
  const config = plan.open(findScript(project.root, 'react-router.config'));
  const folder = join(project.root, textSetting(config, 'appDirectory') ?? 'app');
  plan.style = plan.open(findScript(folder, 'root'))?.style ?? plan.style;

  if (flagSetting(config, 'ssr') === false) {
    addVitePlugin(project, plan, ownPathOf(destination));
    return setUpClient(setting, folder, destination);
  }
  const path = (ownPathOf(destination) ?? SERVER_PATH).replace(/\/$/, '');
  const endpoint = (textSetting(config, 'basename') ?? '').replace(/\/$/, '') + path;
  addVitePlugin(project, plan, endpoint);
  setUpClient(setting, folder, { kind: 'endpoint', address: endpoint });

  const names = ['action', 'handleError'];
  const handlers = { entry: 'firebreak/react-router', names, folder, extension };
  const handlersFor = addServerHandlers(plan, destination, handlers);
  addHandleError(setting, folder, handlersFor(join(folder, 'entry.server')));
  addRoute(setting, folder, path, handlersFor(join(folder, 'routes/errors')));
}
