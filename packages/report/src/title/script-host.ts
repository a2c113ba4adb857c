import { scriptUrl, type Exception } from '@firebreak/core';

/** Where the script that threw is from. An in-app browser's may have a scheme and no host. */
export function scriptHostOf({ stack }: Exception): string | undefined {
  const [, scheme, host] = /^([\w-]+):\/\/([^/?#]*)/.exec(scriptUrl(`${stack}`)) ?? [];
  return scheme?.startsWith('http') ? host : scheme && `${scheme}://${host}`;
}
