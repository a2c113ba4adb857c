import { relative } from 'node:path';
import type { FirebreakOptions } from '../options';
import { toPosix } from '../paths';
import { describeApp, scanModules } from './app';
import { listProjectFiles } from './project-files';
import { findBlindSpots, type BlindSpot } from './rules';

export interface Modules {
  root: string;
  /** The paths of the app's modules. */
  paths: string[];
  /** A dev server knows only the modules that a page has loaded so far. */
  isPartial?: boolean;
}

/** Never rejects. `warn` should print, and not add to warnings that a strict build would fail on. */
export type SetupCheck = (modules: Modules, warn: (text: string) => void) => Promise<void>;

function describe(spots: BlindSpot[], root: string): string {
  const advice = spots.map(({ missed, path, lines }) => {
    const code = lines.map((line) => `    ${line}`).join('\n');
    return `  ${missed}. Add to ${toPosix(relative(root, path))}:\n${code}`;
  });
  const off = spots.map(({ remedy }) => `${remedy}: false`).join(', ');
  return [
    '[firebreak] Some failures of this app will not be reported.',
    ...advice,
    `  If that is intended, give Firebreak's plugin the option checkSetup: { ${off} }.\n`,
  ].join('\n\n');
}

/** Warns of libraries that catch errors out of Firebreak's sight. A rebuild repeats no warning. */
export function createSetupCheck({ checkSetup = true }: FirebreakOptions): SetupCheck {
  const said = new Set<string>();

  async function findWanted({ root, paths, isPartial }: Modules): Promise<BlindSpot[]> {
    if (!checkSetup) return [];
    const isNews = ({ remedy }: BlindSpot): boolean =>
      !said.has(remedy) && (checkSetup === true || checkSetup[remedy] !== false);
    const files = await scanModules(paths);
    const spots = findBlindSpots(describeApp(paths, files, [])).filter(isNews);
    if (spots.length === 0 || !isPartial) return spots;
    const unloaded = await scanModules(await listProjectFiles(root));
    return findBlindSpots(describeApp(paths, files, unloaded)).filter(isNews);
  }

  return async (modules, warn) => {
    // This is only advice, so a fault in it must not stop a build.
    const found = await findWanted(modules).catch(() => []);
    const spots = found.filter(({ remedy }) => !said.has(remedy));
    for (const { remedy } of spots) said.add(remedy);
    if (spots.length > 0) warn(describe(spots, modules.root));
  };
}

/** For a bundler that lists no modules, such as Turbopack. */
export async function checkProject(
  root: string,
  options: FirebreakOptions,
  warn: (text: string) => void,
): Promise<void> {
  if (options.checkSetup === false) return;
  await createSetupCheck(options)({ root, paths: await listProjectFiles(root) }, warn);
}
