import { createHash } from 'node:crypto';
import { WATCH_BOOT } from './minified';

export interface BootOptions {
  /** Where the snippet posts a batch if `init` never comes. */
  endpoint: string;
  release?: string;
  environment?: string;
  /** `false` makes the snippet send nothing itself: it keeps errors for `init`, which asks for consent. */
  consent?: boolean;
  /** Goes on the `<script>` in `html`. */
  nonce?: string;
}

export interface BootSnippet {
  /** The script's text. */
  code: string;
  /** The whole `<script>` element, for the page's head, above other scripts. */
  html: string;
  /** The source that lets `code` through `script-src`, with its quotes: `'sha256-…'`. */
  cspHash: string;
}

/** ASCII without `<`, so that no value ends the script and no page encoding changes its hash. */
const toInlineJson = (value: unknown): string =>
  JSON.stringify(value).replace(
    /[^ -;=-~]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** An inline script that reports a bundle which fails to load, to parse or to reach `init`. */
export function bootSnippet(options: BootOptions): BootSnippet {
  if (typeof options?.endpoint !== 'string' || !options.endpoint) {
    throw new TypeError(
      'firebreak: the boot snippet needs an `endpoint`, the URL that it reports to.',
    );
  }
  const { endpoint, release, environment, consent, nonce } = options;
  if (nonce !== undefined && /["<>&\s]/.test(nonce)) {
    throw new TypeError('firebreak: `nonce` cannot hold spaces, quotes or HTML.');
  }
  const postTo = consent === false ? '' : endpoint;
  const code = `(${WATCH_BOOT})(${toInlineJson(postTo)},${toInlineJson({ release, environment })})`;
  return {
    code,
    html: `<script${nonce ? ` nonce="${nonce}"` : ''}>${code}</script>`,
    cspHash: `'sha256-${createHash('sha256').update(code).digest('base64')}'`,
  };
}
