/** Returns a check, to be made at each reset, for too many in a row that follow a failure at once. */
export function createLoopGuard(): (failedAt: number) => boolean {
  const instantMs = 100;
  // Well under the 50 nested updates at which React itself takes the page down.
  const maxInstantResets = 10;
  let instantResets = 0;
  let lastEvent: Event | undefined;

  return (failedAt) => {
    // A loop can run inside the click that started it, so each event vouches for one reset only.
    const event = globalThis.event;
    if (event && event !== lastEvent && /click|key|input/.test(event.type)) instantResets = 0;
    if (Date.now() - failedAt > instantMs) instantResets = 0;
    lastEvent = event;
    return ++instantResets > maxInstantResets;
  };
}
