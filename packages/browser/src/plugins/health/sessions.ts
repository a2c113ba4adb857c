import type { Client, SessionEvent } from '@firebreak/core';

export type SessionState = Pick<SessionEvent, 'status' | 'startedAt' | 'pageBroken'>;

/** What `releaseHealth` last sent, by client. `tabCrashes` needs it to end a dead page's session. */
export const sessions = /* @__PURE__ */ new WeakMap<Client, SessionState>();
