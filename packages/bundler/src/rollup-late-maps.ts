import { dirname, resolve } from 'node:path';
import type { Plugin } from 'rollup';
import { removeLateMaps, type PublicFolder } from './late-maps';
import { isInside } from './paths';
import type { Target } from './rollup-plugins';

/**
 * Clears the public output of maps that other plugins write after the bundle. `isAskedFor` says
 * which files of an output folder are there by the app's wish.
 */
export function lateMapsPlugin(
  targetOf: (context: unknown) => Target | undefined,
  isAskedFor: (file: string, folder: string) => boolean = () => false,
): Plugin {
  const folders = new Map<string, PublicFolder>();
  let since = 0;

  /** Both of its callers may come upon the same file. */
  const warned = new Set<string>();
  async function sweep(this: { warn: (message: string) => void }): Promise<void> {
    for (const folder of folders.values()) {
      for (const warning of await removeLateMaps(folder)) {
        if (!warned.has(warning)) this.warn(warning);
        warned.add(warning);
      }
    }
  }

  const plugin: Plugin = {
    name: 'firebreak:late-maps',
    renderStart() {
      since = Date.now();
    },
    writeBundle({ dir, file = '.' }, bundle) {
      const target = targetOf(this);
      const path = resolve(dir ?? dirname(file));
      // In the project's own folder, a new file could be anyone's.
      if (!target || target.keepMaps || target.isServer || isInside(path, target.root)) {
        folders.delete(path);
        return;
      }
      const own = new Set(Object.keys(bundle).map((name) => resolve(path, name)));
      const isExpected = (found: string): boolean => own.has(found) || isAskedFor(found, path);
      folders.set(path, { path, since, isExpected });
    },
    closeBundle: { order: 'post', sequential: true, handler: sweep },
  };
  // From Vite 7, a framework may go on writing after the last bundle has closed.
  return Object.assign(plugin, { buildApp: { order: 'post', handler: sweep } });
}
