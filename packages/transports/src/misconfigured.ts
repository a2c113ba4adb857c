import type { Transport } from '@firebreak/core';

/**
 * A factory runs while the app starts, so it must not throw. With bad options it says why, once,
 * and gives a transport that takes nothing, which leaves the events with their sender.
 */
export function unlessMisconfigured(name: string, create: () => Transport): Transport {
  try {
    return create();
  } catch (cause) {
    const message = `[firebreak] ${name} will send nothing: ${(cause as Error).message}`;
    console.error(message);
    return () => Promise.reject(new Error(message));
  }
}
