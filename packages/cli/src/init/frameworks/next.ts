import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isAtLeast } from '@firebreak/bundler';
import { Failure } from '../../command';
import { findScript, versionOf } from '../../project';
import { useImport } from '../code/imports';
import { wrap } from '../code/insert';
import { nameOf } from '../code/names';
import { Unsure, type Source } from '../code/source';
import { restyle } from '../code/style';
import { defaultExportOf, flagSetting, settingOf, textSetting } from '../code/values';
import { ownPathOf, type Destination } from '../destination';
import { addInit, initLines } from '../steps/init-call';
import { addPlugins, pluginsForReact } from '../steps/plugins';
import { addServerHandlers, SERVER_PATH } from '../steps/server-handlers';
import { addErrorPages } from './next-error-pages';
import { addInstrumentation, addRoute } from './next-server';
import type { Setting } from './setting';

const OLDEST = '15.4.1';
const SERVER_ENTRY = 'firebreak/next/server';

function wrapConfig({ project, plan }: Setting, path: string | undefined, endpoint?: string): void {
  const options = endpoint ? `, { endpoint: '${endpoint}' }` : '';
  const lines = [
    "import { withFirebreak } from 'firebreak/next';",
    '',
    `export default withFirebreak(${path ? 'nextConfig' : '{}'}${options});`,
  ];
  if (!path) return plan.create(join(project.root, 'next.config.mjs'), lines.join('\n'));
  if (project.app.loads('firebreak/next')) return;
  plan.edit(path, lines, (source) => {
    const config = defaultExportOf(source);
    const name = config.type === 'FunctionDeclaration' && nameOf(config.id);
    if (name && source.nodes.filter((node) => nameOf(node) === name).length > 1) {
      throw new Unsure('its exported function is used by name');
    }
    const end = restyle(`${options})${name === false ? '' : ';'}`, source.style);
    wrap(source, config, `${useImport(source, 'withFirebreak', 'firebreak/next')}(`, end);
  });
}

function addClient({ project, plan, extension }: Setting, base: string, to: Destination): void {
  // The App Router brings a React of its own.
  const plugins = existsSync(join(base, 'pages')) ? pluginsForReact(project) : [];
  const path = findScript(base, 'instrumentation-client');
  if (path) return addInit(plan, path, to, plugins);
  plan.create(join(base, `instrumentation-client.${extension}`), initLines(to, plugins).join('\n'));
}

export function setUpNext(setting: Setting): void {
  const { project, plan, destination, extension } = setting;
  const { root } = project;
  const version = versionOf(project, 'next');
  if (version && !isAtLeast(version, OLDEST)) {
    throw new Failure(`This needs Next.js ${OLDEST} or later, and the app has ${version}.`, 2);
  }
  const configPath = findScript(root, 'next.config');
  const config = plan.open(configPath);
  const isAtRoot = ['app', 'pages'].some((folder) => existsSync(join(root, folder)));
  const base = isAtRoot ? root : join(root, 'src');
  plan.style = (plan.open(findScript(base, 'app/layout', 'pages/_app')) ?? config ?? plan).style;

  const path = (ownPathOf(destination) ?? SERVER_PATH).replace(/\/$/, '');
  const slash = flagSetting(config, 'trailingSlash') ? '/' : '';
  const endpoint = `${textSetting(config, 'basePath') ?? ''}${path}${slash}`;
  const hasServer = textSetting(config, 'output') !== 'export';
  wrapConfig(setting, configPath, path === SERVER_PATH ? undefined : endpoint);
  addPlugins(project, plan);
  if (!setting.hasInit) {
    addClient(setting, base, hasServer ? { kind: 'endpoint', address: endpoint } : destination);
  }
  addErrorPages(setting, base);
  if (!hasServer) return;

  const names = ['onRequestError', 'register', existsSync(join(base, 'app')) ? 'POST' : 'apiRoute'];
  const handlers = { entry: SERVER_ENTRY, names, folder: base, extension };
  const handlersFor = addServerHandlers(plan, destination, handlers);
  addInstrumentation(setting, base, handlersFor(join(base, 'instrumentation')));
  addRoute(setting, base, { path, handlersFor });
  addNotes(setting, base, config, endpoint);
}

function addNotes({ plan }: Setting, base: string, config: Source | undefined, path: string): void {
  if (findScript(base, 'middleware', 'proxy')) {
    plan.notes.push(`Let POST ${path} through your middleware, signed in or not.`);
  }
  if (settingOf(config, 'basePath') && !textSetting(config, 'basePath')) {
    plan.notes.push("Put the app's basePath in front of the endpoint that init is given.");
  }
  const endings = settingOf(config, 'pageExtensions');
  if (endings?.type === 'ArrayExpression' && endings.elements.some((e) => /\./.test(nameOf(e)))) {
    plan.notes.push('Give the new files one of the endings in your pageExtensions.');
  }
}
