import type { CapturedError, Plugin, SessionEvent } from '@firebreak/core';

type Status = SessionEvent['status'];

const FROM_BEST_TO_WORST: Status[] = ['started', 'errored', 'crashed'];

function statusAfter({ level, handled }: CapturedError): Status {
  if (!handled || level === 'fatal') return 'crashed';
  return level === 'error' ? 'errored' : 'started';
}

/** Sends a `session` event per page load, and another each time the session gets worse. */
export function releaseHealth(): Plugin {
  return (client) => {
    let worst: Status = 'started';
    client.captureEvent({ type: 'session', status: worst });

    return client.onError((error) => {
      const status = statusAfter(error);
      if (FROM_BEST_TO_WORST.indexOf(status) <= FROM_BEST_TO_WORST.indexOf(worst)) return;
      worst = status;
      client.captureEvent({ type: 'session', status });
    });
  };
}
