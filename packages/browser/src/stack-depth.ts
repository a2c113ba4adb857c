import type { Client, PluginClient } from '@firebreak/core';

const V8_DEFAULT = 10;
const OUR_DEFAULT = 30;

/** With ten frames, an error from deep in a library has none of the app's. */
export function stackDepth(client: Client): (() => void) | undefined {
  const before = Error.stackTraceLimit;
  const unlessGiven = before === V8_DEFAULT ? OUR_DEFAULT : false;
  const limit = (client as PluginClient).options.stackTraceLimit ?? unlessGiven;
  if (typeof limit !== 'number') return;
  Error.stackTraceLimit = limit;
  return () => {
    if (Error.stackTraceLimit === limit) Error.stackTraceLimit = before;
  };
}
