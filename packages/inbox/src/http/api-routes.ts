import * as v from 'valibot';
import type { Store } from '../store/store';
import type { Decision } from '../store/write/status';
import { problem } from './problem';

const groupQuery = v.object({
  search: v.optional(v.string()),
  status: v.optional(v.picklist(['open', 'regressed', 'resolved', 'ignored', 'all']), 'open'),
  release: v.optional(v.string()),
  environment: v.optional(v.string()),
  category: v.optional(v.string()),
  period: v.optional(v.picklist(['24h', '7d', 'all']), 'all'),
  sort: v.optional(v.picklist(['last-seen', 'first-seen', 'count']), 'last-seen'),
  offset: v.pipe(v.optional(v.string(), '0'), v.regex(/^\d{1,9}$/), v.transform(Number)),
});

const gone = (): Response => problem(404, 'This error is not in the inbox. It may have expired.');

function list(store: Store, params: URLSearchParams, endpoint?: string): Response {
  const query = v.safeParse(groupQuery, Object.fromEntries(params));
  if (query.success) return Response.json({ ...store.list(query.output), endpoint });
  return problem(400, `${v.getDotPath(query.issues[0])}: ${query.issues[0].message}`);
}

async function erase(store: Store, user: string | null): Promise<Response> {
  if (!user) return problem(400, "user: Expected a user's id, email or username");
  return Response.json({ erased: await store.eraseUser(user) });
}

/** Undefined when no route matches. `route` is a method and a path within the inbox. */
export async function answerApi(
  store: Store,
  route: string,
  params: URLSearchParams,
  endpoint?: string,
): Promise<Response | undefined> {
  const id = params.get('id') ?? '';
  const changed = (isFound: boolean): Response =>
    isFound ? Response.json(store.revision()) : gone();
  const decide = async (decision: Decision) => changed(await store.decide(id, decision));

  switch (route) {
    case 'GET /api/revision':
      return Response.json(store.revision());
    case 'GET /api/groups':
      return list(store, params, endpoint);
    case 'GET /api/health':
      return Response.json(store.health());
    case 'GET /api/group': {
      const detail = store.detail(id, params.get('event') ?? undefined);
      return detail ? Response.json(detail) : gone();
    }
    case 'POST /api/resolve':
      if (!params.has('in')) return decide('resolved');
      if (params.get('in') === 'next-release') return decide('resolved-in-next-release');
      return problem(400, 'in: Expected "next-release"');
    case 'POST /api/reopen':
      return decide('open');
    case 'POST /api/ignore':
      return decide('ignored');
    case 'POST /api/delete':
      return changed(await store.deleteGroup(id));
    case 'POST /api/erase':
      return erase(store, params.get('user'));
  }
}
