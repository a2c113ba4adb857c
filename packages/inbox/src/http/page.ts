import { createHash } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

const PAGE_FILES = new Map([
  ['/', { file: 'index.html', type: 'text/html' }],
  ['/main.js', { file: 'main.js', type: 'text/javascript' }],
  ['/style.css', { file: 'style.css', type: 'text/css' }],
  ['/icon.svg', { file: 'icon.svg', type: 'image/svg+xml' }],
]);

/**
 * The page's addresses are relative, so its own must end in a slash. Behind a proxy only the
 * browser can tell whether it does. The same script drops the "?" that signing in leaves.
 */
const ADD_SLASH =
  "const{pathname:p,search:s,hash:h}=location;p.endsWith('/')" +
  "?history.replaceState(null,'',location.origin+p+s+h):location.replace(location.origin+p+'/'+s+h)";

/** Next.js redirects every final slash away, so there the page is given its folder instead. */
const baseTag = (basePath: string): string =>
  `<base href="${encodeURI(decodeURI(basePath))}/" />`.replaceAll('&', '&amp;');

export const PAGE_POLICY = [
  "default-src 'none'",
  `script-src 'self' 'sha256-${createHash('sha256').update(ADD_SLASH).digest('base64')}'`,
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'self'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export const isPageFile = (path: string): boolean => PAGE_FILES.has(path);

export interface PagePlace {
  /** The folder of the built page. */
  pageFolder: string;
  /** The path that the inbox is under, without a final slash. Default: the root. */
  basePath?: string;
}

/** The page's files are the same for everyone, and hold no data. */
export async function answerPage(
  path: string,
  { pageFolder, basePath }: PagePlace,
  status = 200,
): Promise<Response> {
  const { file, type } = PAGE_FILES.get(path)!;
  const text = await readFile(join(pageFolder, file), 'utf8');
  const head = basePath ? baseTag(basePath) : `<script>${ADD_SLASH}</script>`;
  const body = path === '/' ? text.replace('<title>', () => `${head}<title>`) : text;
  return new Response(body, { status, headers: { 'content-type': `${type}; charset=utf-8` } });
}
