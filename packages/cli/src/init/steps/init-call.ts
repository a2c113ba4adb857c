import type { Project } from '../../project';
import { useImport, writeImports } from '../code/imports';
import { callsOf } from '../code/names';
import type { Source } from '../code/source';
import { initOption, withImports, type Destination, type Importer } from '../destination';
import type { Plan } from '../plan';

/** A plugin of `firebreak/plugins`, and the variable that it is given. */
export interface PluginCall {
  name: string;
  argument: string;
}

const INIT = { names: /^init$/, from: /^firebreak(?:\/lazy)?$/ };
const LINE_WIDTH = 80;

/** The file in which the app already calls `init`. */
export function findInit({ files }: Project, plan: Plan): Source | undefined {
  return files
    .flatMap((path) => plan.open(path, /['"]firebreak(?:\/lazy)?['"]/) ?? [])
    .find((source) => callsOf(source, INIT).length > 0);
}

function initCall(destination: Destination, plugins: PluginCall[], use: Importer): string {
  const init = use('init', 'firebreak/lazy');
  const options = [initOption(destination, use)];
  const calls = plugins.map(
    ({ name, argument }) => `${use(name, 'firebreak/plugins')}(${argument})`,
  );
  if (calls.length > 0) options.push(`plugins: [${calls.join(', ')}]`);
  const oneLine = `${init}({ ${options.join(', ')} });`;
  if (oneLine.length <= LINE_WIDTH) return oneLine;
  return [`${init}({`, ...options.map((option) => `  ${option},`), '});'].join('\n');
}

export const initLines = (destination: Destination, plugins: PluginCall[] = []): string[] =>
  withImports((use) => initCall(destination, plugins, use));

/** Right below the imports, so that it hears of whatever the file itself throws. */
export function addInit(
  plan: Plan,
  path: string,
  destination: Destination,
  plugins: PluginCall[] = [],
): void {
  plan.edit(path, initLines(destination, plugins), (source) => {
    const use: Importer = (name, from) => useImport(source, name, from);
    writeImports(source, initCall(destination, plugins, use));
  });
}
