import { decodeUrlPart } from '@firebreak/report';

const HAS_SCHEME = /^[a-z][\w+.-]*:\/\//i;
const BUNDLER_PREFIX =
  /^(?:(?:webpack|rspack)(?:-internal)?:\/\/(?:@[^/]*\/)?[^/]*\/|turbopack:\/\/\/?(?:\[project\]\/)?)/;
const BUNDLER_RUNTIME =
  /^(?:(?:webpack|rspack)\/(?:bootstrap|runtime|startup|before-startup|after-startup)|\[(?:turbopack|next)\]|\0)/;
/** The build output of a linked package, which bundlers see outside node_modules. */
const LINKED_PACKAGE = /^\.\.\/(?:.*\/)?dist\//;
const NODE_MODULES = 'node_modules/';

/** Resolves `.` and `..`, as `node:path` would where there is one. */
function normalize(path: string): string {
  const isAbsolute = path.startsWith('/');
  const segments: string[] = [];
  for (const segment of path.split('/')) {
    if (segment === '' || segment === '.') continue;
    if (segment === '..' && segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (segment !== '..' || !isAbsolute) segments.push(segment);
  }
  return (isAbsolute ? '/' : '') + segments.join('/') || '.';
}

/** Turns an entry of `sources` into a project-relative path, and tells whose code it is. */
export function cleanSourcePath(source: string, sourceRoot = ''): { path: string; inApp: boolean } {
  const isRooted = !sourceRoot || HAS_SCHEME.test(source) || source.startsWith('/');
  const full = isRooted ? source : `${sourceRoot.replace(/\/?$/, '/')}${source}`;
  const [location = ''] = full.replaceAll('\\', '/').split('?', 1);
  const local = location.replace(BUNDLER_PREFIX, '').replace(/^file:\/\//, '');
  if (HAS_SCHEME.test(local)) return { path: local, inApp: !local.includes(NODE_MODULES) };

  const path = normalize(local === location ? local : decodeUrlPart(local));
  const library = path.lastIndexOf(NODE_MODULES);
  if (library >= 0) return { path: path.slice(library), inApp: false };
  return {
    path: path.replace(/^(?:\.\.\/|\0)+/, ''),
    inApp: !BUNDLER_RUNTIME.test(path) && !LINKED_PACKAGE.test(path),
  };
}
