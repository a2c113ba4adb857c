import { readInboxFile, type GroupDetail, type GroupList } from '@firebreak/inbox';
import { Failure } from '../command';

const TIMEOUT_MS = 30_000;

/** An inbox to read from. */
export interface Source {
  open: () => Promise<GroupList>;
  /** Takes a group's id or an event's. */
  find: (id: string) => Promise<GroupDetail | undefined>;
}

export function fileSource(file: string): Source {
  const query = { status: 'open', period: 'all', sort: 'last-seen', offset: 0 } as const;
  return {
    open: () => Promise.resolve(readInboxFile(file, ({ list }) => list(query))),
    find: (id) => Promise.resolve(readInboxFile(file, ({ detail }) => detail(id, id))),
  };
}

/** Takes the inbox's address, a link into it, or the endpoint that the app has. */
function inboxAt(from: string): URL {
  const url = URL.canParse(from) ? new URL(from) : undefined;
  if (url && /^https?:$/.test(url.protocol) && !url.username) {
    return new URL(url.pathname.replace(/(\/events)?\/*$/, '/'), url.origin);
  }
  throw new Failure('--from should look like https://errors.example.com/', 2);
}

function explainRefusal(inbox: URL, { status, headers }: Response, error: unknown): string {
  if (status === 401) return `${inbox.href} needs its token in FIREBREAK_TOKEN`;
  const location = headers.get('location');
  if (location) return `${inbox.href} redirects to ${location}. Give --from the final address`;
  if (typeof error === 'string') return error;
  return `${inbox.href} answered ${status}, and not as an inbox would. Under a dev server it is at /__firebreak/`;
}

export function serverSource(from: string, token: string | undefined): Source {
  const inbox = inboxAt(from);
  const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};

  async function get(path: string): Promise<[Response, Record<string, unknown>]> {
    const signal = AbortSignal.timeout(TIMEOUT_MS);
    const response = await fetch(new URL(path, inbox), {
      headers,
      signal,
      redirect: 'manual',
    }).catch((error: Error) => {
      const { message, code } = (error.cause ?? error) as NodeJS.ErrnoException;
      throw new Failure(`cannot reach ${inbox.origin}: ${message || code}`, 1);
    });
    return [response, Object(await response.json().catch(() => ({}))) as Record<string, unknown>];
  }

  async function open(): Promise<GroupList> {
    const [response, answer] = await get('api/groups');
    if (response.ok && Array.isArray(answer.groups)) return answer as unknown as GroupList;
    throw new Failure(explainRefusal(inbox, response, answer.error), 1);
  }

  async function find(id: string): Promise<GroupDetail | undefined> {
    const [response, answer] = await get(`api/group?${new URLSearchParams({ id, event: id })}`);
    if (response.ok && answer.group) return answer as unknown as GroupDetail;
    if (response.status !== 404)
      throw new Failure(explainRefusal(inbox, response, answer.error), 1);
    // A wrong address answers 404 too, and is the more useful thing to say.
    await open();
    return undefined;
  }

  return { open, find };
}
