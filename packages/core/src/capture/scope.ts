import type { Breadcrumb, EventBase, PluginHost } from '../model';
import { attempt, snapshot } from '../support';

const MAX_BREADCRUMBS = 30;
const MAX_BREADCRUMB_CHARS = 1000;

type ScopeState = Pick<EventBase, 'user' | 'tags' | 'contexts'>;

/** What events say about their surroundings. Values are replaced, never changed, so events share them. */
export interface Scope {
  readonly state: ScopeState;
  readonly breadcrumbs?: Breadcrumb[];
  /** Grows with each change of `state`: an error under another user is not a repeat. */
  readonly version: number;
  methods: Pick<PluginHost, 'setUser' | 'setTags' | 'setContext' | 'addBreadcrumb' | 'beforeError'>;
  /** With those that no event has announced yet. */
  currentBreadcrumbs: () => Breadcrumb[] | undefined;
  clear: () => void;
}

export function createScope(keepBreadcrumbs: boolean, inherited?: Partial<Scope>): Scope {
  let catchUp: (() => void) | undefined;

  function update(change: ScopeState): void {
    const state = { ...scope.state, ...change };
    if (JSON.stringify(state) !== JSON.stringify(scope.state)) scope.version++;
    scope.state = state;
  }

  const methods: Scope['methods'] = {
    setUser: (user) => update({ user: snapshot(user ?? undefined) }),
    setTags: (tags) => update({ tags: { ...scope.state.tags, ...snapshot(tags) } }),
    setContext: (name, value) =>
      update({
        contexts: {
          ...scope.state.contexts,
          [attempt(() => String(name)) ?? 'unnamed']: snapshot(value ?? undefined),
        },
      }),
    beforeError(callback) {
      catchUp = callback;
    },
    addBreadcrumb(crumb) {
      if (!keepBreadcrumbs) return;
      const added = { timestamp: Date.now(), ...snapshot(crumb, MAX_BREADCRUMB_CHARS) };
      scope.breadcrumbs = [...(scope.breadcrumbs ?? []), added].slice(-MAX_BREADCRUMBS);
    },
  };

  const scope = {
    state: inherited?.state ?? {},
    breadcrumbs: keepBreadcrumbs ? inherited?.breadcrumbs : undefined,
    version: 0,
    methods,
    currentBreadcrumbs(): Breadcrumb[] | undefined {
      catchUp?.();
      return scope.breadcrumbs;
    },
    clear(): void {
      scope.state = {};
    },
  };
  return scope;
}
