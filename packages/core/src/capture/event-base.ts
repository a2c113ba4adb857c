import type { FirebreakEvent, IntegrationOptions, PageFacts } from '../model';
import { MAX_TEXT, truncate, type ClientContext } from '../support';
import type { Scope } from './scope';
import type { WaitingRoom } from './waiting-room';

const EVENT_ID = /^[\da-f]{32}$/;

/** Knows the fields that every event has. */
export interface EventBase {
  pageFacts: () => PageFacts;
  /** `key` is that of the capture, which decides the id unless one was promised. */
  toEvent: (
    key: string,
    own: Partial<FirebreakEvent>,
    given?: IntegrationOptions,
  ) => FirebreakEvent;
}

export function createEventBase(
  { options, platform, sessionId }: ClientContext,
  scope: Scope,
  room: WaitingRoom,
): EventBase {
  function pageFacts(): PageFacts {
    const { release, environment } = options;
    const url = platform.url?.();
    return { sessionId, release, environment, url: url && truncate(url, MAX_TEXT), ...scope.state };
  }

  return {
    pageFacts,

    toEvent(key, own, given) {
      const event = { ...own, ...pageFacts(), ...given?.ofPage };
      if (own.tags) event.tags = { ...event.tags, ...own.tags };
      // An object of the app's, passed as the options, may have an `id` of its own.
      event.id = given?.id && EVENT_ID.test(given.id) ? given.id : room.idFor(key);
      event.timestamp = given?.timestamp ?? Date.now();
      return event as FirebreakEvent;
    },
  };
}
