import { isAbsolute, posix, relative, sep } from 'node:path';

export const toPosix = (path: string): string => path.replaceAll('\\', '/');

export function isInside(folder: string, path: string): boolean {
  const route = relative(folder, path);
  return route.split(sep)[0] !== '..' && !isAbsolute(route);
}

export const isScript = (fileName: string): boolean => /\.[cm]?js(?:\?|$)/.test(fileName);

export const isMap = (fileName: string): boolean => /\.(?:[cm]?js|css)\.map(?:\?|$)/.test(fileName);

/** The name of the file that this one is a compressed copy of, or else its own. */
export const withoutCompression = (path: string): string => path.replace(/\.(?:gz|br|zst)$/, '');

export const baseName = (fileName: string): string =>
  posix.basename(fileName.split('?', 1)[0] ?? '');
