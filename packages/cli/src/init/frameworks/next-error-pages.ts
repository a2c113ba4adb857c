import { existsSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { Function as FunctionNode } from '@babel/types';
import { findScript } from '../../project';
import { useImport } from '../code/imports';
import { prependToBody, wrap } from '../code/insert';
import { isFunction, nameOf } from '../code/names';
import { Unsure, type Source } from '../code/source';
import { defaultExportOf, valueOf } from '../code/values';
import type { Plan } from '../plan';
import type { Setting } from './setting';

const CLIENT = 'firebreak/next/client';

const readyMade = (name: string): string =>
  `'use client';\n\nexport { ${name} as default } from '${CLIENT}';`;

const PAGES_ERROR = `import { withErrorReport } from '${CLIENT}';
import NextError from 'next/error';

export default withErrorReport(NextError);`;

/** How the page's body can say "the error that I was given". */
function errorIn({ params: [props] }: FunctionNode): string {
  if (props?.type === 'Identifier') return `${props.name}.error`;
  const property =
    props?.type === 'ObjectPattern' &&
    props.properties.find((each) => 'key' in each && nameOf(each.key) === 'error');
  const name = property && 'value' in property && nameOf(property.value);
  if (!name) throw new Unsure('its page does not take the `error` prop');
  return name;
}

function reportFromOwnPage(plan: Plan, path: string): void {
  const lines = [`import { useErrorReport } from '${CLIENT}';`, 'useErrorReport(error);'];
  plan.edit(path, lines, (source: Source) => {
    if (source.text.includes('firebreak')) return;
    const page = valueOf(source, defaultExportOf(source));
    if (!isFunction(page)) throw new Unsure('its page is made elsewhere');
    prependToBody(
      source,
      page,
      `${useImport(source, 'useErrorReport', CLIENT)}(${errorIn(page)});`,
    );
  });
}

function wrapOwnPage(plan: Plan, path: string): void {
  const lines = [
    `import { withErrorReport } from '${CLIENT}';`,
    'export default withErrorReport(YourErrorPage);',
  ];
  plan.edit(path, lines, (source) => {
    if (source.text.includes('firebreak')) return;
    const page = defaultExportOf(source);
    // A declaration's name may be used again, as for `getInitialProps`.
    if (page.type.endsWith('Declaration')) throw new Unsure('it exports a declaration');
    wrap(source, page, `${useImport(source, 'withErrorReport', CLIENT)}(`, ')');
  });
}

/** Next.js's error pages are its boundaries, and what one of them catches is told to nobody else. */
export function addErrorPages({ project, plan, extension }: Setting, base: string): void {
  const app = join(base, 'app');
  const jsx = extension === 'ts' ? 'tsx' : 'js';
  if (existsSync(app)) {
    for (const path of project.files) {
      const isErrorPage = /^(?:global-)?error\.(?:[jt]sx|js)$/.test(basename(path));
      if (isErrorPage && path.startsWith(app) && plan.open(path, /use client/)) {
        reportFromOwnPage(plan, path);
      }
    }
    // Without a layout beside it, an error page would have no <html> around it.
    if (!findScript(app, 'error') && findScript(app, 'layout')) {
      plan.create(join(app, `error.${jsx}`), readyMade('ErrorPage'));
    }
    if (!findScript(app, 'global-error')) {
      plan.create(join(app, `global-error.${jsx}`), readyMade('GlobalErrorPage'));
    }
  }
  const pages = join(base, 'pages');
  if (
    project.files.some((path) => path.startsWith(pages) && !path.startsWith(join(pages, 'api')))
  ) {
    const own = findScript(pages, '_error');
    if (own) wrapOwnPage(plan, own);
    else plan.create(join(pages, `_error.${jsx}`), PAGES_ERROR);
  }
}
