import { existsSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { DEFAULT_FOLDER } from '@firebreak/bundler';
import { Failure } from '../command';
import type { Source } from '../init/code/source';
import { flagSetting, textSetting } from '../init/code/values';
import { Plan } from '../init/plan';
import { buildVariable } from '../init/steps/build-script';
import { findInit } from '../init/steps/init-call';
import type { Project } from '../project';

/** What the app's configuration says, as far as that can be read without running it. */
export interface Settings {
  text: (name: string) => string | undefined;
  flag: (name: string) => boolean | undefined;
  /** The one that `init` is given. */
  endpoint?: string;
}

const CONFIG = /[/\\](?:vite|next|webpack|rspack|rollup|esbuild|react-router)\.[\w.-]+$/;

export function readSettings(project: Project): Settings {
  const plan = new Plan();
  const configs = project.files
    .filter((path) => CONFIG.test(path))
    .flatMap((path) => plan.open(path) ?? []);
  const first =
    <Value>(read: (source: Source, name: string) => Value | undefined) =>
    (name: string): Value | undefined =>
      configs.map((source) => read(source, name)).find((value) => value !== undefined);
  const endpoint = textSetting(findInit(project, plan), 'endpoint');
  return { text: first(textSetting), flag: first(flagSetting), endpoint };
}

function usualOutputs(project: Project, { text }: Settings): string[] {
  switch (project.framework) {
    case 'next':
      if (text('output') === 'export') return [text('distDir') ?? 'out'];
      return [`${text('distDir') ?? '.next'}/static`];
    case 'react-router':
      return [`${text('buildDirectory') ?? 'build'}/client`];
    case 'create-react-app':
      return [buildVariable(project, 'BUILD_PATH') ?? 'build'];
    case 'vite':
      return [join(text('root') ?? '', text('outDir') ?? 'dist'), 'dist'];
    default:
      return ['dist', 'build'];
  }
}

/** The folder that gets published. */
export function findOutput(project: Project, settings: Settings, given?: string): string {
  const names = given === undefined ? usualOutputs(project, settings) : [given];
  const found = names
    .map((name) => resolve(project.root, name))
    .find((path) => statSync(path, { throwIfNoEntry: false })?.isDirectory());
  if (found) return found;
  const advice = 'Build first, or name the published folder: firebreak doctor <dir>';
  throw new Failure(`There is no folder ${names[0]}. ${advice}`, 2);
}

/** Undefined for an app that uploads its maps and keeps none. */
export function findMapsFolder({ root }: Project, { text, flag }: Settings): string | undefined {
  if (flag('maps') === false) return undefined;
  const name = text('maps') ?? DEFAULT_FOLDER;
  const underViteRoot = resolve(root, text('root') ?? '', name);
  return existsSync(underViteRoot) ? underViteRoot : resolve(root, name);
}
