import type { Node } from '@babel/types';
import type { BlindSpot } from '@firebreak/bundler';
import type { Project } from '../../project';
import { useImport } from '../code/imports';
import {
  callsOf,
  declarationOf,
  nameOf,
  tagsOf,
  userOf,
  withoutCasts,
  type Wanted,
} from '../code/names';
import { Unsure, type Source } from '../code/source';
import type { Plan } from '../plan';
import type { PluginCall } from './init-call';
import { importOf, isTopLevel, runWith } from './instances';

/** A library whose plugin takes an instance: how that is made, and how React is given it. */
interface Library {
  maker: Wanted;
  provider: Wanted;
  prop: string;
}

const REACT_ROUTER = /^react-router(?:-dom|\/dom)?$/;
const TANSTACK_ROUTER = /^@tanstack\/react-router$/;
const TANSTACK_QUERY = /^@tanstack\/(?:react-query(?:-persist-client)?|query-core)$/;

export const LIBRARIES: Partial<Record<BlindSpot['remedy'], Library>> = {
  reactRouter: {
    maker: { names: /^create(?:Browser|Hash|Memory)Router$/, from: REACT_ROUTER },
    provider: { names: /^RouterProvider$/, from: REACT_ROUTER },
    prop: 'router',
  },
  tanstackRouter: {
    maker: { names: /^createRouter$/, from: TANSTACK_ROUTER },
    provider: { names: /^RouterProvider$/, from: TANSTACK_ROUTER },
    prop: 'router',
  },
  tanstackQuery: {
    maker: { names: /^QueryClient$/, from: TANSTACK_QUERY },
    provider: { names: /^(?:Persist)?QueryClientProvider$/, from: TANSTACK_QUERY },
    prop: 'client',
  },
};

/** For each instance that the file makes, its variable, if that is at the top level. */
function madeIn(source: Source, { maker }: Library): (Node | undefined)[] {
  return callsOf(source, maker).map((call) => {
    const user = userOf(source, call);
    const isKept = user.type === 'VariableDeclarator' && user.id.type === 'Identifier';
    return isKept && isTopLevel(source, user) ? user.id : undefined;
  });
}

/** What the file's providers are given. */
function providedIn(source: Source, { provider, prop }: Library): (Node | undefined)[] {
  return tagsOf(source, provider).map(({ attributes }) => {
    const value = attributes
      .filter((attribute) => attribute.type === 'JSXAttribute')
      .find(({ name }) => nameOf(name) === prop)?.value;
    return value?.type === 'JSXExpressionContainer' ? withoutCasts(value.expression) : undefined;
  });
}

function addBeside(source: Source, plugin: string, variable: Node): void {
  const add = useImport(source, 'addPlugin', 'firebreak/lazy');
  const make = useImport(source, plugin, 'firebreak/plugins');
  runWith(source, variable, `${add}(${make}(${nameOf(variable)}))`);
}

/**
 * Gives each of a library's instances its plugin. Those that `entry` imports are returned, for its
 * `init` call. The others get `addPlugin` where they are, so that no module loads earlier than it did.
 */
export function addLibraryPlugin(
  { files }: Project,
  plan: Plan,
  { remedy: name, path, lines }: BlindSpot,
  entry?: Source,
): PluginCall[] {
  const library = LIBRARIES[name]!;
  const sources = files.flatMap((file) => plan.open(file, /react-router|@tanstack/) ?? []);
  const made = sources.flatMap((source) => madeIn(source, library));
  const instancesIn = made.length > 0 && made.every(Boolean) ? madeIn : providedIn;
  const holders = sources.filter((source) => instancesIn(source, library).length > 0);
  const advice = lines.map((line) => line.replace("'firebreak'", "'firebreak/lazy'"));
  if (holders.length === 0) {
    plan.byHand.push({ path, reason: `no variable holds what ${name} needs`, lines: advice });
  }

  const forInit = new Set<string>();
  for (const holder of holders) {
    plan.edit(holder.path, advice, (source) => {
      const variables = new Map(
        instancesIn(source, library).map((each) => [each && declarationOf(source, each), each]),
      );
      for (const variable of variables.values()) {
        if (variable?.type !== 'Identifier') {
          throw new Unsure(`no variable holds what ${name} needs`);
        }
        const imported = entry && importOf(entry, source, variable);
        if (imported) forInit.add(imported);
        else addBeside(source, name, variable);
      }
    });
  }
  return Array.from(forInit, (argument) => ({ name, argument }));
}
