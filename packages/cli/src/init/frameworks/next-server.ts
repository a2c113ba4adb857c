import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Failure } from '../../command';
import { findScript } from '../../project';
import { useImport } from '../code/imports';
import { appendToFile, prependToBody } from '../code/insert';
import { nameOf } from '../code/names';
import { Unsure, type Source } from '../code/source';
import { exportedNames } from '../code/values';
import type { Setting } from './setting';

interface Route {
  path: string;
  handlersFor: (importer: string) => string;
}

function callFromOwnRegister(source: Source, from: string): void {
  const register = source.nodes
    .filter((node) => node.type === 'FunctionDeclaration')
    .find(({ id }) => nameOf(id) === 'register');
  if (!register) throw new Unsure('its register is not a plain function');
  prependToBody(source, register, `${useImport(source, 'register', from)}();`);
}

export function addInstrumentation({ plan, extension }: Setting, base: string, from: string): void {
  const both = `export { onRequestError, register } from '${from}';`;
  const path = findScript(base, 'instrumentation');
  if (!path) return plan.create(join(base, `instrumentation.${extension}`), both);

  const lines = [
    `import * as firebreak from '${from}';`,
    'firebreak.register(); // In your register',
    'await firebreak.onRequestError(error, request, context); // In your onRequestError',
  ];
  plan.edit(path, lines, (source) => {
    if (source.text.includes('firebreak')) return;
    const exported = exportedNames(source);
    const exportsMore = source.program.body.some(({ type }) => type === 'ExportAllDeclaration');
    if (exported.includes('onRequestError') || exportsMore) {
      throw new Unsure('it has an onRequestError of its own');
    }
    if (!exported.includes('register')) return appendToFile(source, both);
    callFromOwnRegister(source, from);
    appendToFile(source, `export { onRequestError } from '${from}';`);
  });
}

export function addRoute(setting: Setting, base: string, { path, handlersFor }: Route): void {
  const { project, plan, hasInit, extension } = setting;
  const isOurRoute = (file: string): boolean =>
    /[/\\](?:route\.|pages[/\\]api)/.test(file) &&
    plan.open(file, /firebreak|instrumentation/) !== undefined;
  if (hasInit && project.files.some(isOurRoute)) return;

  const taken = findScript(base, `app${path}/route`, `pages${path}`);
  if (taken && (hasInit || isOurRoute(taken))) return;
  if (taken) {
    throw new Failure(`The app has a route at ${path}. Choose another with --endpoint.`, 2);
  }
  const isApp = existsSync(join(base, 'app'));
  const file = join(base, isApp ? `app${path}/route.${extension}` : `pages${path}.${extension}`);
  const name = isApp ? 'POST' : 'apiRoute as default';
  plan.create(file, `export { ${name} } from '${handlersFor(file)}';`);
}
