import type { Hint } from './hint';

export const BY_CATEGORY = new Map<string | undefined, Hint>(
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
      text: 'The app aborted it or the visitor left, which is rarely a bug. It raises no alert, and stays out of release health.',
    },
    bot: {
      title: 'A crawler or a mail scanner met this',
      text: 'No person saw it. It raises no alert, and its session stays out of release health.',
    },
    'third-party': {
      title: 'A script that is not the app’s failed',
      text: 'No frame is in the app’s own scripts. It raises no alert, and stays out of release health. If the script is yours, name it in ownUrls.',
    },
    hydration: {
      title: 'The server and the browser rendered different markup',
      text: 'Look along the component path for dates, random values, locale formats, checks for window, and invalid nesting of HTML.',
    },
    translation: {
      title: 'The page was being machine-translated',
      text: 'Translation replaces text nodes that React still holds. Add the translatedPages() plugin, which keeps React working. Or wrap conditional text in an element such as a span.',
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
