import { dirname, join, relative } from 'node:path';
import { toPosix } from '@firebreak/bundler';
import { forwardOption, ownPathOf, withImports, type Destination } from '../destination';
import type { Plan } from '../plan';

export const SERVER_PATH = '/api/errors';

interface Handlers {
  /** The entry that has them ready-made. */
  entry: string;
  names: string[];
  /** Where a file with the app's own would go. */
  folder: string;
  extension: string;
}

/**
 * A full-stack app takes reports on a route of its own, and forwards them from there. The result
 * gives the module that a file should take the handlers from.
 */
export function addServerHandlers(
  plan: Plan,
  destination: Destination,
  { entry, names, folder, extension }: Handlers,
): (importer: string) => string {
  if (ownPathOf(destination)) return () => entry;
  const module = join(folder, 'firebreak.server');
  const lines = withImports((use) =>
    [
      `export const { ${names.join(', ')} } = ${use('createHandlers', entry)}({`,
      `  ${forwardOption(destination, use)},`,
      '});',
    ].join('\n'),
  );
  if (!plan.open(`${module}.${extension}`)) plan.create(`${module}.${extension}`, lines.join('\n'));
  return (importer) => toPosix(relative(dirname(importer), module)).replace(/^(?!\.\.)/, './');
}
