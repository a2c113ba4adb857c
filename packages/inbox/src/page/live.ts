import { useEffect, useState, useSyncExternalStore } from 'react';

const POLL_MS = 1000;
const TIMEOUT_MS = 10_000;
const MINUTE_MS = 60_000;

async function request<Data>(path: string, method = 'GET'): Promise<Data> {
  const response = await fetch(`api/${path}`, { method, signal: AbortSignal.timeout(TIMEOUT_MS) });
  if (response.ok) return (await response.json()) as Data;
  const body = (await response.json().catch(() => ({}))) as { error?: string };
  throw new Error(body.error ?? `The inbox answered with status ${response.status}.`);
}

/** Changes when there is something new to show: data, or a minute more in "5m ago". */
let version: string | undefined;
const OFFLINE = 'offline';
const listeners = new Set<() => void>();

async function check(): Promise<void> {
  version = await request<string>('revision').then(
    (revision) => `${revision} ${Math.floor(Date.now() / MINUTE_MS)}`,
    () => OFFLINE,
  );
  for (const listener of listeners) listener();
}

/** Polls, where a stream would hold one of the browser's six connections for every open tab. */
export async function watchForChanges(): Promise<never> {
  for (;;) {
    if (!document.hidden || !version) await check();
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

const useVersion = (): string | undefined => useSyncExternalStore(subscribe, () => version);

export const useIsOffline = (): boolean => useVersion() === OFFLINE;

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
    void request<Data>(path)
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

export async function changeGroup(action: 'resolve' | 'reopen', id: string): Promise<void> {
  await request(`${action}?id=${encodeURIComponent(id)}`, 'POST');
  await check();
}
