import type { ErrorReport, Exception } from '@firebreak/core';
import { ownWordsOf, requestLine } from './request-key';
import { scriptHostOf } from './script-host';
import { exceptionsOf, isMinifiedName, wordsOf } from './words';

/** What a list of errors shows for one of them, as `name: message`. */
export interface Title {
  name: string;
  message: string;
}

/** How browsers word an error whose object they withhold, as from a worker. */
const FLATTENED = /^(?:Uncaught )?(\w{0,50}Error): /;

/** What the symbolicator made of a message that a minifier, or React's build, left unreadable. */
function explained({ diagnosis, reactError }: Exception): string | undefined {
  return diagnosis ?? reactError?.explanation;
}

function titleOfFirst(event: ErrorReport, first: Exception, linked?: Exception): Title {
  const isUnnamed = first.name === 'Object' || isMinifiedName(first.name);
  const name = isUnnamed ? 'Error' : first.name.replace(/^\$/, '');

  const request = requestLine(event);
  if (request) return { name, message: [request, ownWordsOf(event)].filter(Boolean).join(': ') };

  const message = explained(first) ?? wordsOf(first, linked);
  const flattened = event.source === 'onerror' && name === 'Error' && FLATTENED.exec(message);
  return flattened
    ? { name: flattened[1]!, message: message.slice(flattened[0].length) }
    : { name, message };
}

/** Says what failed, whatever was thrown. The event itself is left as it came. */
export function titleOf(event: ErrorReport): Title {
  const [first, linked] = exceptionsOf(event);
  if (!first) return { name: 'Error', message: '' };
  const title = titleOfFirst(event, first, linked);
  const host = event.category === 'third-party' && scriptHostOf(first);
  return host ? { ...title, message: `[${host}] ${title.message}` } : title;
}
