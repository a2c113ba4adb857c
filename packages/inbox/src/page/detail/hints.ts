import type { ErrorReport } from '@firebreak/core';

export interface Hint {
  title: string;
  text: string;
}

const BY_CATEGORY = new Map<string | undefined, Hint>(
  Object.entries({
    'chunk-load': {
      title: 'A part of the app failed to load',
      text: 'Usually a deploy removed the files that an open tab still asks for. Keep old chunks online for a few days, and load routes with lazyWithRetry.',
    },
    network: {
      title: 'A request got no answer',
      text: 'The visitor was offline, a blocker or CORS stopped the request, or the server was down. The breadcrumbs show the last requests.',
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
    ? `The script has the debug ID ${debugId}. Point --maps at the folder that this build wrote.`
    : 'The script has no debug ID. Add the firebreak plugin to your bundler, or run firebreak inject on the build. A dev server is never mapped, so try a production build.';
  return {
    title: `Some frames are not mapped: ${frame.unmapped}`,
    text: `${advice} Events that arrive after that will show original source.`,
  };
}

export function hintsFor(event: ErrorReport): Hint[] {
  return [BY_CATEGORY.get(event.category), unmappedHint(event)].filter((hint) => !!hint);
}
