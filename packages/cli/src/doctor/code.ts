import { relative } from 'node:path';
import { unescape } from 'node:querystring';
import {
  describeApp,
  findBlindSpots,
  scanModules,
  scanSource,
  toPosix,
  type App,
} from '@firebreak/bundler';
import type { Project } from '../project';
import type { Chunk } from './chunks';
import { failed, passed, skipped, type Finding } from './finding';
import { originalsIn, type MappedChunk } from './maps';
import type { Settings } from './settings';

const OUR_ENTRY = /^firebreak(?:\/lazy)?$/;
const STARTS_CLIENT = /^(?:init|createClient)$/;
/** The hub's key, which no minifier can shorten. */
const OUR_CODE = /Symbol\.for\(\s*["'`]firebreak["'`]/;

const startsClient = (app: App): boolean =>
  app.find(STARTS_CLIENT, (from) => OUR_ENTRY.test(from)) !== undefined;

function callsInit({ name, text }: { name: string; text: string }): boolean {
  if (!/['"]firebreak(?:\/lazy)?['"]/.test(text)) return false;
  try {
    const path = name.split('?', 1)[0]!;
    return startsClient(describeApp([], [{ path, ...scanSource(text, path) }], []));
  } catch {
    return /\binit\b/.test(text);
  }
}

/** The maps hold the code that was built, which the project's files may no longer be. */
export function checkInit(project: Project, chunks: Chunk[], mapped: MappedChunk[]): Finding {
  const originals = mapped.flatMap(({ map }) => (map ? originalsIn(map) : []));
  const knowsAll =
    mapped.length === chunks.length &&
    mapped.every(({ problem }) => !problem) &&
    originals.some(({ text }) => text);
  const isCalled = originals.some(callsInit) || (!knowsAll && startsClient(project.app));
  if (isCalled && chunks.some(({ code }) => OUR_CODE.test(code))) {
    return passed('init is in the build');
  }
  return failed(
    'init is not in the build, so nothing is reported',
    startsClient(project.app)
      ? "Have the app's entry import the file that calls it, and build again."
      : 'Run firebreak init, and build again.',
  );
}

/** Files that are not in the build raise no alarm. */
async function describeBuiltApp(
  { root, files, app }: Project,
  mapped: MappedChunk[],
): Promise<App> {
  const built = mapped.flatMap(({ map }) => (map ? originalsIn(map) : []));
  const names = built.map(({ name }) => `/${unescape(name)}`);
  const scanned = await scanModules(files);
  const inBuild = scanned.filter(({ path }) => {
    const name = `/${toPosix(relative(root, path)).replace(/^src\//, '')}`;
    return names.some((each) => each.endsWith(name));
  });
  return inBuild.length > 0 ? { ...app, find: describeApp(files, inBuild, []).find } : app;
}

export async function checkLibraries(
  project: Project,
  { flag }: Settings,
  mapped: MappedChunk[],
): Promise<Finding[]> {
  if (flag('checkSetup') === false) return [skipped('Libraries: checkSetup is turned off')];
  const spots = findBlindSpots(await describeBuiltApp(project, mapped)).filter(
    ({ remedy }) => flag(remedy) !== false,
  );
  if (spots.length === 0) return [passed('No library lacks its plugin')];
  return spots.map(({ missed, path, lines }) =>
    failed(`Not reported: ${missed}`, `Add to ${toPosix(relative(project.root, path))}:`, ...lines),
  );
}
