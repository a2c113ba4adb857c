import { useEffect, useState, useSyncExternalStore } from 'react';
import { toQuery, type Route } from './route';

const POLL_MS = 1000;
const TIMEOUT_MS = 10_000;
const MINUTE_MS = 60_000;
/** Erasing a user reads every stored event. */
const CHANGE_TIMEOUT_MS = 120_000;

class NeedsToken extends Error {}

async function request<Data>(path: string, init: RequestInit = {}): Promise<Data> {
  const signal = AbortSignal.timeout(init.method ? CHANGE_TIMEOUT_MS : TIMEOUT_MS);
  const response = await fetch(path, { ...init, signal });
  if (response.ok) return (await response.json()) as Data;
  if (response.status === 401) throw new NeedsToken('That is not the token of this inbox.');
  const body = (await response.json().catch(() => ({}))) as { error?: string };
  throw new Error(body.error ?? `The inbox answered with status ${response.status}.`);
}

/** Changes when there is something new to show: data, or a minute more in "5m ago". */
let version: string | undefined;
const OFFLINE = 'offline';
const SIGNED_OUT = 'signed out';
const listeners = new Set<() => void>();

async function check(): Promise<void> {
  version = await request<string>('api/revision').then(
    (revision) => `${revision} ${Math.floor(Date.now() / MINUTE_MS)}`,
    (error) => (error instanceof NeedsToken ? SIGNED_OUT : OFFLINE),
  );
  for (const listener of listeners) listener();
}

/** Polls, where a stream would hold one of the browser's six connections for every open tab. */
export async function watchForChanges(): Promise<never> {
  for (;;) {
    if (!version || (!document.hidden && version !== SIGNED_OUT)) await check();
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

const useVersion = (): string | undefined => useSyncExternalStore(subscribe, () => version);

export const useIsOffline = (): boolean => useVersion() === OFFLINE;

export const useIsSignedOut = (): boolean => useVersion() === SIGNED_OUT;

/** Reads from the API, and again after every change. The last answer stays while the next loads. */
export function useLive<Data>(path: string): { data?: Data; error?: string } {
  const current = useVersion();
  const [state, setState] = useState<{ data?: Data; error?: string }>({});
  const [loadedKey, setLoadedKey] = useState('');
  const [isLoading, setLoading] = useState(false);
  const key = `${current} ${path}`;

  // One request at a time: under a stream of events, cancelling would mean never finishing.
  useEffect(() => {
    if (!current || isLoading || key === loadedKey) return;
    setLoading(true);
    void request<Data>(`api/${path}`)
      .then(
        (data) => setState({ data }),
        (error: Error) =>
          setState((last) =>
            error instanceof TypeError && last.data ? last : { error: error.message },
          ),
      )
      .finally(() => {
        setLoadedKey(key);
        setLoading(false);
      });
  }, [current, isLoading, key, loadedKey, path]);
  return state;
}

export async function change(route: string, params: Route['params']): Promise<void> {
  await request(`api/${route}${toQuery(params)}`, { method: 'POST' });
  await check();
}

/** Trades the token for a cookie. */
export async function signIn(token: string): Promise<void> {
  const authorization = `Bearer ${encodeURIComponent(token)}`;
  await request('session', { method: 'POST', headers: { authorization } });
  await check();
  if (version === SIGNED_OUT) throw new Error('The token is right, but cookies are blocked here.');
}
