import { findBlindSpots, isAtLeast } from '@firebreak/bundler';
import { versionOf, type Project } from '../../project';
import type { Source } from '../code/source';
import type { Plan } from '../plan';
import type { PluginCall } from './init-call';
import { addLibraryPlugin, LIBRARIES } from './libraries';
import { addReduxMiddleware } from './redux';

/**
 * Adds what the build's check would ask for. `entry` is the file that is about to get the `init`
 * call, and the result is what that call should list.
 */
export function addPlugins(project: Project, plan: Plan, entry?: Source): PluginCall[] {
  const forInit: PluginCall[] = [];
  for (const spot of findBlindSpots(project.app)) {
    // In framework mode the router is out of the app's sight, and gets `onError`.
    if (spot.remedy === 'reactRouter' && project.framework === 'react-router') continue;
    if (spot.remedy === 'reduxErrors') addReduxMiddleware(project, plan, spot);
    else if (spot.remedy in LIBRARIES) {
      forInit.push(...addLibraryPlugin(project, plan, spot, entry));
    }
  }
  return forInit;
}

/** Before 19, React tells only the console of what another library's boundary has caught. */
export function pluginsForReact(project: Project): PluginCall[] {
  const version = versionOf(project, 'react');
  const isNeeded = version && !isAtLeast(version, '19') && !project.app.has('caughtErrors');
  return isNeeded ? [{ name: 'caughtErrors', argument: '' }] : [];
}
