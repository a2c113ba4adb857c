import type { Client, EventInput } from '@firebreak/core';

/**
 * By client, the update that ends its session should the page die. `releaseHealth` keeps it
 * current, and `tabCrashes` stores it for a later page to send.
 */
export const updateOnDeath = /* @__PURE__ */ new WeakMap<Client, EventInput | undefined>();
