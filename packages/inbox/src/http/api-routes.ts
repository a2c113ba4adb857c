import * as v from 'valibot';
import type { Store } from '../store/store';
import { problem } from './problem';

const groupQuery = v.object({
  search: v.optional(v.string()),
  status: v.optional(v.picklist(['open', 'regressed', 'resolved', 'all']), 'open'),
  release: v.optional(v.string()),
  environment: v.optional(v.string()),
  category: v.optional(v.string()),
  period: v.optional(v.picklist(['24h', '7d', 'all']), 'all'),
  sort: v.optional(v.picklist(['last-seen', 'first-seen', 'count']), 'last-seen'),
  offset: v.pipe(v.optional(v.string(), '0'), v.regex(/^\d{1,9}$/), v.transform(Number)),
});

const gone = (): Response => problem(404, 'This error is not in the inbox. It may have expired.');

function list(store: Store, params: URLSearchParams): Response {
  const query = v.safeParse(groupQuery, Object.fromEntries(params));
  if (query.success) return Response.json(store.list(query.output));
  return problem(400, `${v.getDotPath(query.issues[0])}: ${query.issues[0].message}`);
}

/** Undefined when no route matches. */
export function answerApi(store: Store, request: Request, path: string): Response | undefined {
  const { searchParams } = new URL(request.url);
  const id = searchParams.get('id') ?? '';
  switch (`${request.method} ${path}`) {
    case 'GET /api/revision':
      return Response.json(store.revision());
    case 'GET /api/groups':
      return list(store, searchParams);
    case 'GET /api/health':
      return Response.json(store.health());
    case 'GET /api/group': {
      const detail = store.detail(id, searchParams.get('event') ?? undefined);
      return detail ? Response.json(detail) : gone();
    }
    case 'POST /api/resolve':
      return store.setStatus(id, 'resolved') ? Response.json(store.revision()) : gone();
    case 'POST /api/reopen':
      return store.setStatus(id, 'open') ? Response.json(store.revision()) : gone();
  }
}
