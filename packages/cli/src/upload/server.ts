import { readFile } from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import { Failure } from '../command';
import type { LocalMap } from './local-maps';

const RETRY_WAITS_MS = [1000, 3000];
const TIMEOUT_MS = 5 * 60_000;
const MAPS_PER_QUESTION = 2000;

/** The server will not take one map, and may well take the others. */
export class MapRefused extends Error {}

export interface Server {
  findMissing: (maps: LocalMap[]) => Promise<{ missing: LocalMap[]; maxBytes: number }>;
  send: (map: LocalMap) => Promise<void>;
}

/** Takes the inbox's address, or the endpoint that the app already has. */
function toBase(to: string): URL {
  const url = URL.canParse(to) ? new URL(to) : undefined;
  if (!url || !/^https?:$/.test(url.protocol) || url.username) {
    throw new Failure('--to should look like https://errors.example.com/', 2);
  }
  return new URL(url.origin + url.pathname.replace(/(\/events)?\/*$/, '/'));
}

/** A server that is restarting gets a few more tries. */
async function fetchPatiently(url: URL, init: RequestInit): Promise<Response> {
  for (let attempt = 0; ; attempt++) {
    const waitMs = RETRY_WAITS_MS[attempt];
    try {
      const signal = AbortSignal.timeout(TIMEOUT_MS);
      const response = await fetch(url, { ...init, signal, redirect: 'manual' });
      if (!waitMs || ![429, 502, 503, 504].includes(response.status)) return response;
      await response.body?.cancel();
    } catch (error) {
      const { message, code } = ((error as Error).cause ?? error) as NodeJS.ErrnoException;
      if (!waitMs) throw new Failure(`cannot reach ${url.origin}: ${message || code}`, 1);
    }
    await sleep(waitMs);
  }
}

export function connectTo(to: string, token?: string): Server {
  const base = toBase(to);
  const headers = {
    'x-requested-with': 'firebreak',
    ...(token && { authorization: `Bearer ${token}` }),
  };

  function explain({ status, headers }: Response, error?: string): string {
    if (status === 401) {
      const cause = token ? 'does not accept the token in' : 'needs its token in';
      return `${base.href} ${cause} FIREBREAK_TOKEN`;
    }
    if (status >= 300 && status < 400) {
      return `${base.href} redirects to ${headers.get('location')}. Give --to the final address`;
    }
    if (error && status !== 404) return error;
    if (status === 413) return 'A proxy refused its size. Raise the limit on request bodies there';
    return `${base.href} answered ${status}, and not as a firebreak serve that takes uploads would`;
  }

  async function call<Answer>(path: string, field: string, init: RequestInit): Promise<Answer> {
    const url = new URL(path, base);
    const response = await fetchPatiently(url, {
      ...init,
      headers: { ...headers, ...init.headers },
    });
    const answer = Object(await response.json().catch(() => ({}))) as { error?: string };
    if (response.ok && field in answer) return answer as Answer;
    const message = explain(response, typeof answer.error === 'string' ? answer.error : undefined);
    const isOfMap = init.method === 'PUT' && [400, 413].includes(response.status);
    throw isOfMap ? new MapRefused(message) : new Failure(message, 1);
  }

  return {
    async findMissing(maps) {
      const missing = new Set<string>();
      let maxBytes = Infinity;
      for (let start = 0; start < maps.length; start += MAPS_PER_QUESTION) {
        const asked = maps.slice(start, start + MAPS_PER_QUESTION);
        const answer = await call<{ missing: string[]; maxBytes: number }>(
          'api/maps/missing',
          'missing',
          {
            method: 'POST',
            body: JSON.stringify({ maps: asked.map(({ debugId, bytes }) => ({ debugId, bytes })) }),
          },
        );
        for (const debugId of answer.missing) missing.add(debugId);
        maxBytes = answer.maxBytes;
      }
      return { missing: maps.filter(({ debugId }) => missing.has(debugId)), maxBytes };
    },
    async send({ debugId, path, names }) {
      const query = new URLSearchParams([['id', debugId], ...names.map((name) => ['name', name])]);
      await call(`api/maps?${query}`, 'debugId', {
        method: 'PUT',
        headers: { 'content-encoding': 'gzip' },
        body: await promisify(gzip)(await readFile(path)),
      });
    },
  };
}
