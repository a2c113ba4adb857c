import { hintsFor, twinOf, unmappedHint, type Hint } from '@firebreak/report';
import type { ShownEvent } from '../../api';
import type { LinkedHint } from '../parts';
import { toHref } from '../route';

function twinHint({ event, twin }: ShownEvent): Hint | undefined {
  if (twin) {
    return {
      title: 'It failed on the server, and reached the visitor',
      text: 'The message and the stack are the server’s. The user and the breadcrumbs are from the browser’s report of the same failure.',
    };
  }
  if (twinOf(event)?.side !== 'browser') return undefined;
  return {
    title: 'It failed on the server, whose own report has not arrived',
    text: 'The framework hides a server’s message from the browser. Send the server’s errors here too, and the two become one.',
  };
}

const TRIMMED: Hint = {
  title: 'This event was too large to store whole',
  text: 'Its longest texts and lists were cut, and some of the app’s data may be left out.',
};

/** The report's own hints, and what only the store can know: other events, and what it cut. */
export function hintsForEvent(shown: ShownEvent): LinkedHint[] {
  const { event, cause, recovered } = shown;
  const [first, ...others] = hintsFor(event, { recovered, hasCause: Boolean(cause) });
  const link = cause && {
    href: toHref('/error', { id: cause.groupId, event: cause.eventId }),
    text: `${cause.name}: ${cause.message}`,
  };
  return [
    first && { ...first, link },
    ...others,
    twinHint(shown),
    unmappedHint(event),
    event.trimmed && TRIMMED,
  ].filter((hint) => !!hint);
}
