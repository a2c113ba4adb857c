import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { dirname, isAbsolute, resolve } from 'node:path';
import { unescape } from 'node:querystring';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { isInside, parseSourceMap, rebaseSources } from '@firebreak/bundler';
import type { MapLoader } from '@firebreak/server';
import type { NextConfig } from './next-config';

const STATIC_PATH = '/_next/static/';
/** How React names a server's frame in the copy of an error that it makes in the browser. */
const SERVER_FRAME = /^(?:about|rsc):\/\/React\/[^/]+\/(.*)\?\d*$/;
const REUSE_MS = 100;

interface Fetched {
  json: string;
  name: string;
}

/** The name under which Next.js knows a script, if it is one that Next.js has compiled. */
function scriptName(url: string, output: string): string | undefined {
  const onServer = SERVER_FRAME.exec(url)?.[1];
  if (onServer) return scriptName(decodeURI(onServer), output);
  if (url.startsWith('webpack-internal:')) return url;

  const [location = '', query] = url.split('?', 2);
  const staticAt = /^https?:/.test(location) ? location.indexOf(STATIC_PATH) : -1;
  const path =
    staticAt >= 0
      ? resolve(output, 'static', unescape(location.slice(staticAt + STATIC_PATH.length)))
      : location.startsWith('file:')
        ? fileURLToPath(location)
        : location;
  if (!isAbsolute(path) || !isInside(output, path)) return undefined;
  // A module that came in a hot update has the URL of its chunk, and an id.
  return pathToFileURL(path).href + (query?.startsWith('id=') ? `?${query}` : '');
}

/** Loads maps from the route that Next.js's own error overlay uses, under either bundler. */
export function createDevMaps(root: string, { distDir = '.next' }: NextConfig): MapLoader {
  const base = resolve(root, distDir);
  const recent = new Map<string, Promise<Fetched | undefined>>();

  async function fetchMap(url: string): Promise<Fetched | undefined> {
    // From version 16 the dev server has a folder of its own.
    const output = existsSync(resolve(base, 'dev')) ? resolve(base, 'dev') : base;
    const name = scriptName(url, output);
    const origin = process.env.__NEXT_PRIVATE_ORIGIN;
    if (!name || !origin) return undefined;
    const response = await fetch(
      `${origin}/__nextjs_source-map?filename=${encodeURIComponent(name)}`,
    );
    return response.status === 200 ? { json: await response.text(), name } : undefined;
  }

  /** One report asks for a map twice: for its revision, and then for the map. */
  function fetchOnce(url: string): Promise<Fetched | undefined> {
    const fetching =
      recent.get(url) ??
      fetchMap(url).finally(() => setTimeout(() => recent.delete(url), REUSE_MS).unref());
    recent.set(url, fetching);
    return fetching;
  }

  async function load(_: unknown, url: string): Promise<object | undefined> {
    const found = await fetchOnce(url);
    if (!found) return undefined;
    const folder = found.name.startsWith('file:') ? dirname(fileURLToPath(found.name)) : root;
    return rebaseSources(parseSourceMap(found.json), folder, root);
  }

  async function revision(url: string): Promise<string | undefined> {
    const found = await fetchOnce(url);
    return found && createHash('sha256').update(found.json).digest('hex');
  }

  return Object.assign(load, { revision });
}
