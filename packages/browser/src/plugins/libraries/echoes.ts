import { listen } from '../../listen';

/** React's development build raises an error on the window, maybe twice, and logs it without it. */
export interface Echoes {
  /** The oldest of this task's that has not been taken. React logs them in the same order. */
  take: () => ErrorEvent | undefined;
  stop: () => void;
}

export function watchEchoes(): Echoes {
  const byMessage = new Map<string, ErrorEvent>();
  return {
    take() {
      const [oldest] = byMessage.values();
      if (oldest) byMessage.delete(oldest.message);
      return oldest;
    },
    stop: listen(['error'], (event: ErrorEvent) => {
      // An element's failure to load has no message.
      if (!event.message) return;
      if (!byMessage.size) setTimeout(() => byMessage.clear());
      // React renders a failed tree again before it logs, so the last pass gives the order.
      byMessage.delete(event.message);
      byMessage.set(event.message, event);
    }),
  };
}
