import { twinOf, type ErrorReport } from '@firebreak/core';
import type { ShownEvent } from '../../api';
import { explainSilentFailure } from './silent-hints';

export interface Hint {
  title: string;
  text: string;
  link?: { href: string; text: string };
}

const BY_CATEGORY = new Map<string | undefined, Hint>(
  Object.entries({
    'chunk-load': {
      title: 'A part of the app failed to load',
      text: 'Usually a deploy removed the files that an open tab still asks for. Keep old chunks online for a few days, and load routes with lazyWithRetry or importWithRetry.',
    },
    network: {
      title: 'A request got no answer',
      text: 'The visitor was offline, a blocker or CORS stopped the request, or the server was down. The breadcrumbs show the last requests.',
    },
    cancelled: {
      title: 'Something was cancelled, and nobody waited for it',
      text: 'The app or the visitor aborted it, which is rarely a bug. It raises no alert, and stays out of release health.',
    },
    bot: {
      title: 'A crawler or a mail scanner met this',
      text: 'No person saw it. It raises no alert, and its session stays out of release health.',
    },
    hydration: {
      title: 'The server and the browser rendered different markup',
      text: 'Look along the component path for dates, random values, locale formats, checks for window, and invalid nesting of HTML.',
    },
    translation: {
      title: 'The page was being machine-translated',
      text: 'Translation replaces text nodes that React still holds. Wrap conditional text in an element such as a span, or mark the area translate="no".',
    },
    'cross-origin': {
      title: 'The browser hid this error',
      text: 'It came from a script on another origin. Load that script with crossorigin="anonymous" and serve it with Access-Control-Allow-Origin.',
    },
    resource: {
      title: 'A file failed to load',
      text: 'Check that the URL exists in this release, and that no blocker or CDN rule stops it.',
    },
    csp: {
      title: 'The Content Security Policy blocked something',
      text: 'If the page needs it, add its origin to the directive. If you don’t know the URL, it probably comes from a browser extension.',
    },
  }),
);

/** Frames that no source map could help with. */
const NEVER_MAPPED = /^(native code|evaluated code|no position in the stack)$/;

function unmappedHint({ exceptions, debugIds = {} }: ErrorReport): Hint | undefined {
  const frame = exceptions
    .flatMap(({ frames = [] }) => frames)
    .find(({ inApp, unmapped }) => inApp && unmapped && !NEVER_MAPPED.test(unmapped));
  if (!frame) return undefined;
  const debugId = debugIds[frame.file ?? ''];
  const advice = debugId
    ? `The script has the debug ID ${debugId}. Send that build’s maps with firebreak upload, or copy them into the maps folder, and stored events will show original source.`
    : 'The script has no debug ID. If it is yours, add the firebreak plugin to your bundler, or run firebreak inject on the build.';
  return {
    title: `Some frames are not mapped: ${frame.unmapped}`,
    text: advice,
  };
}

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

const REDUCED: Hint = {
  title: 'This report is reduced to a name and frames',
  text: 'The page uses firebreak/lazy, and its engine was slow, blocked or gone, or the visitor left first. Without the engine nothing can be scrubbed, so no message, user or breadcrumbs were sent. If the full report follows, it replaces this one.',
};

const TRIMMED: Hint = {
  title: 'This event was too large to store whole',
  text: 'Its longest texts and lists were cut, and some of the app’s data may be left out.',
};

export function hintsFor(shown: ShownEvent): Hint[] {
  const { event } = shown;
  return [
    explainSilentFailure(shown) ?? BY_CATEGORY.get(event.category),
    event.reduced && REDUCED,
    twinHint(shown),
    unmappedHint(event),
    event.trimmed && TRIMMED,
  ].filter((hint) => !!hint);
}
