import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Failure } from '../../command';
import { dependenciesOf, versionOf, type Project } from '../../project';
import { textSetting } from '../code/values';
import { DEFAULT_DESTINATION, type Destination } from '../destination';
import { Plan } from '../plan';
import { ignoreOurFolder } from '../steps/gitignore';
import { findInit } from '../steps/init-call';
import { setUpNext } from './next';
import { setUpReactRouter } from './react-router';
import type { Setting } from './setting';
import { setUpSinglePage } from './single-page';

function checkUsesReact(project: Project): void {
  const names = ['react', 'preact', 'next'];
  const listed = { ...project.manifest.peerDependencies, ...dependenciesOf(project.manifest) };
  if (names.some((name) => name in listed || versionOf(project, name))) return;
  throw new Failure("This package doesn't use React. Run this in your app's folder.", 2);
}

/** Works out every edit. `choose` is asked only if the app doesn't name a destination yet. */
export async function planSetUp(
  project: Project,
  choose: () => Promise<Destination>,
): Promise<Setting> {
  checkUsesReact(project);
  const plan = new Plan();
  const init = findInit(project, plan);
  const address = textSetting(init, 'endpoint');
  const isPlainPath = address !== undefined && /^(?:\/\w[\w.-]*)+\/?$/.test(address);
  const existing: Destination = isPlainPath ? { kind: 'endpoint', address } : DEFAULT_DESTINATION;
  const setting: Setting = {
    project,
    plan,
    destination: init ? existing : await choose(),
    hasInit: init !== undefined,
    extension: existsSync(join(project.root, 'tsconfig.json')) ? 'ts' : 'js',
  };
  if (project.framework === 'next') setUpNext(setting);
  else if (project.framework === 'react-router') setUpReactRouter(setting);
  else setUpSinglePage(setting);
  ignoreOurFolder(project.root, plan);
  return setting;
}
