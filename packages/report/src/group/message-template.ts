// Users' backends hold ids that were made from these templates, so what they give must not change.

/** V8's, SpiderMonkey's and JavaScriptCore's wordings of one fault. The group is what they share. */
const ENGINE_WORDINGS: [string, RegExp][] = [
  [
    'missing object',
    /^Cannot (?:read|set) properties of \w+ \(\w+ '(.*)'\)|^can't access property "(.*?)"(?:, | of )|^\w+ is not an object \(evaluating '.*?\.([\w$]+)(?: ?=.*)?'\)|^Cannot destructure property '(.*?)'/,
  ],
  ['not a function', /^\S*?(?:\.([\w$]+))? is not a function/],
  ['not defined', /^(\S+) is not defined$|^Can't find variable: (\S+)$/],
  [
    'not iterable',
    /^\S+ is not iterable|^Spread syntax requires|^can't access property Symbol\.iterator/,
  ],
  [
    'bad JSON',
    /is not valid JSON$|Unexpected end of JSON input$| JSON at position \d|^JSON\.parse: |^JSON Parse error: /,
  ],
  ['all rejected', /^All promises were rejected$|^No Promise in Promise\.any was resolved$/],
  ['quota', /exceeded the quota\.$|^The quota has been exceeded\.$|^Quota exceeded\.$/],
];

const NETWORK_FAILURE =
  /^(?:TypeError: )?(?:Failed to fetch(?: \(\S+\))?|fetch failed|Load failed|Network Error|Network request failed|NetworkError when attempting to fetch resource\.)$/;

export const isNetworkFailure = (message: string): boolean => NETWORK_FAILURE.test(message);

/** The same for each engine's way to say this, or undefined if it is no engine's. */
export function engineFault(message: string): string | undefined {
  for (const [fault, wording] of ENGINE_WORDINGS) {
    const match = wording.exec(message);
    if (match) return `${fault} ${match.slice(1).join('')}`;
  }
}

/** Without its parameters, and without the name of a script or stylesheet, which holds a hash. */
const urlTemplate = (url: string): string =>
  url.replace(/[?#].*/, '').replace(/\/[^/]*\.(?:[cm]?js|css)$/, '/0');

/** A text with `#` for its numbers, ids and addresses. */
export const withoutIds = (text: string): string =>
  text
    .replace(/\bhttps?:\/\/[^\s"'<>)]+/g, urlTemplate)
    .replace(/\b[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\b/gi, '0')
    .replace(/[\w@.+-]+/g, (word) => (/\d|.@|^[a-f]{8,}$/.test(word) ? '#' : word))
    .replace(/#(?:(?:, ?|[\u00a0\u202f])#)+/g, '#');
