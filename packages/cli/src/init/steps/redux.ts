import type { Node } from '@babel/types';
import type { BlindSpot } from '@firebreak/bundler';
import type { Project } from '../../project';
import { useImport } from '../code/imports';
import { appendItem } from '../code/insert';
import { callsOf, isFunction } from '../code/names';
import { textOf, Unsure, type Source } from '../code/source';
import { propertyOf, resultsOf, valueOf } from '../code/values';
import type { Plan } from '../plan';

const STORE = { names: /^configureStore$/, from: /^@reduxjs\/toolkit(?:\/react)?$/ };

function addToList(source: Source, list: Node, call: string): void {
  if (list.type === 'ArrayExpression') return appendItem(source, list, call);
  if (list.type !== 'CallExpression') throw new Unsure('its middleware cannot be followed');
  // A chain with a line for each call gets one more.
  const lastLink = [...textOf(source, list).matchAll(/\r?\n[ \t]*(?=\.(?:concat|prepend)\()/g)];
  source.edits.appendLeft(list.end!, `${lastLink.at(-1)?.[0] ?? ''}.concat(${call})`);
}

function addToStore(source: Source, given: Node | undefined, call: string): void {
  const options = given && valueOf(source, given);
  if (options?.type !== 'ObjectExpression') throw new Unsure('its options cannot be followed');
  const property = propertyOf(options, 'middleware');
  if (!property) {
    return appendItem(source, options, `middleware: (getDefault) => getDefault().concat(${call})`);
  }
  const middleware = valueOf(source, property);
  const lists = isFunction(middleware) ? resultsOf(source, middleware) : [middleware];
  for (const list of lists) addToList(source, valueOf(source, list), call);
}

export function addReduxMiddleware({ files }: Project, plan: Plan, spot: BlindSpot): void {
  const stores = files.filter((path) => {
    const source = plan.open(path, /configureStore/);
    return source && callsOf(source, STORE).length > 0;
  });
  if (stores.length === 0) plan.byHand.push({ ...spot, reason: 'its store was not found' });
  for (const path of stores) {
    plan.edit(path, spot.lines, (source) => {
      const call = `${useImport(source, 'reduxErrors', 'firebreak/plugins')}()`;
      for (const store of callsOf(source, STORE)) addToStore(source, store.arguments[0], call);
    });
  }
}
