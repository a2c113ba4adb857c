import { findBlindSpots } from '@firebreak/bundler';
import { ownPathOf } from '../destination';
import { addInjectToBuild } from '../steps/build-script';
import { addVitePlugin, addWebpackPlugin } from '../steps/bundler-config';
import { addInit, initLines } from '../steps/init-call';
import { addPlugins, pluginsForReact } from '../steps/plugins';
import {
  addBoundary,
  addRootHandlers,
  BOUNDARY_LINES,
  findEntries,
  HANDLER_LINES,
} from '../steps/root';
import type { Setting } from './setting';

function setUpBuild({ project, plan, destination }: Setting): void {
  const { framework, manifest, app } = project;
  const isStamped =
    /\bfirebreak inject\b/.test(JSON.stringify(manifest.scripts ?? {})) ||
    app.loads('firebreak/rollup') ||
    app.loads('firebreak/esbuild');
  if (framework === 'vite') addVitePlugin(project, plan, ownPathOf(destination));
  else if (framework === 'webpack') addWebpackPlugin(project, plan);
  else if (framework === 'create-react-app') addInjectToBuild(project, plan);
  else if (!isStamped) {
    const reason = 'This bundler is not one that init knows, so build with source maps and run';
    plan.byHand.push({ reason, lines: ['firebreak inject <the output folder>'] });
  }
}

/** An app that renders its own root in the browser, whatever builds it. */
export function setUpSinglePage(setting: Setting): void {
  const { project, plan, destination, hasInit } = setting;
  const entries = findEntries(project, plan);
  plan.style = plan.open(entries[0])?.style ?? plan.style;
  setUpBuild(setting);

  const onlyEntry = !hasInit && entries.length === 1 ? plan.open(entries[0]) : undefined;
  const plugins = [...addPlugins(project, plan, onlyEntry), ...pluginsForReact(project)];
  for (const entry of entries) {
    if (!hasInit) addInit(plan, entry, destination, plugins);
    if (!project.app.has('GlobalErrorFallback')) addBoundary(plan, entry);
    if (!project.app.has('rootErrorHandlers')) addRootHandlers(plan, entry);
  }

  if (entries.length === 0 && !hasInit) {
    const lines = [...initLines(destination, plugins), '', ...HANDLER_LINES, '', ...BOUNDARY_LINES];
    plan.byHand.push({ reason: "The file that renders the app's root was not found", lines });
  }
  const caught = findBlindSpots(project.app).find(({ remedy }) => remedy === 'caughtErrors');
  if (hasInit && caught) plan.byHand.push({ ...caught, reason: 'the init call is your own' });
}
