const INSTANT_MS = 100;
/** Well under the 50 nested updates at which React itself takes the page down. */
const MAX_INSTANT_RESETS = 10;

/** Returns a check, to be made at each reset, for too many in a row that follow a failure at once. */
export function createLoopGuard(): (failedAt: number) => boolean {
  let instantResets = 0;
  let lastEvent: Event | undefined;

  return (failedAt) => {
    // A loop can run inside the click that started it, so each event vouches for one reset only.
    const { event } = globalThis;
    const byPerson = event && event !== lastEvent && /click|key|input/.test(event.type);
    lastEvent = event;
    if (byPerson || Date.now() - failedAt > INSTANT_MS) instantResets = 0;
    return ++instantResets > MAX_INSTANT_RESETS;
  };
}
