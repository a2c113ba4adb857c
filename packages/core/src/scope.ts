import { attempt } from './attempt';
import type { Client } from './contract';
import type { Breadcrumb, EventBase } from './events';
import { snapshot } from './snapshot';

const MAX_BREADCRUMBS = 30;
const MAX_BREADCRUMB_CHARS = 1000;

type ScopeState = Pick<EventBase, 'user' | 'tags' | 'contexts'>;

/** What events say about their surroundings. Values are replaced, never changed, so events share them. */
export interface Scope {
  state: ScopeState;
  breadcrumbs?: Breadcrumb[];
  /** Adds the breadcrumbs that no event has announced yet. Called before an error takes them. */
  refresh?: () => void;
  /** Grows with each change of `state`: an error under another user is not a repeat. */
  version: number;
}

type ScopeMethods = Pick<Client, 'setUser' | 'setTags' | 'setContext' | 'addBreadcrumb'>;

export function scopeMethods(scope: Scope, keepBreadcrumbs: boolean): ScopeMethods {
  function update(change: ScopeState): void {
    const state = { ...scope.state, ...change };
    if (JSON.stringify(state) !== JSON.stringify(scope.state)) scope.version++;
    scope.state = state;
  }

  return {
    setUser: (user) => update({ user: snapshot(user ?? undefined) }),
    setTags: (tags) => update({ tags: { ...scope.state.tags, ...snapshot(tags) } }),
    setContext: (name, value) =>
      update({
        contexts: {
          ...scope.state.contexts,
          [`${attempt(() => String(name))}`]: snapshot(value ?? undefined),
        },
      }),
    addBreadcrumb(crumb) {
      if (!keepBreadcrumbs) return;
      const added = { timestamp: Date.now(), ...snapshot(crumb, MAX_BREADCRUMB_CHARS) };
      scope.breadcrumbs = [...(scope.breadcrumbs ?? []), added].slice(-MAX_BREADCRUMBS);
    },
  };
}
