import { getHub } from '@firebreak/core';
import { getErrorMessage } from '../thrown';

const CHECK_EVERY_MS = 100;
/** A router shows the failure once the route's other loaders have ended too. */
const PATIENCE_MS = 30_000;

/**
 * Whether the failure of a route's import comes on show. If it was only a preload, a reload would
 * lose what the person is doing; and before the router has changed the address, a reload would
 * bring back the page that they were leaving.
 */
export async function comesOnShow(error: unknown): Promise<boolean> {
  const { href } = location;
  // On the first load there is nothing to lose.
  let isShown = navigator.userActivation?.hasBeenActive === false;
  const stop = getHub().client?.onError(({ pageBroken, exceptions }) => {
    if (pageBroken && exceptions[0]?.message === getErrorMessage(error)) isShown = true;
  });
  let waitedMs = 0;
  do {
    await new Promise((resolve) => setTimeout(resolve, CHECK_EVERY_MS));
    isShown ||= location.href !== href;
  } while (!isShown && (waitedMs += CHECK_EVERY_MS) < PATIENCE_MS);
  stop?.();
  return isShown;
}
