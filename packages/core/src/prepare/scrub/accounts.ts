import { MASK } from './mask';

/** A `file:` URL, a drive or a frame. Anywhere else, `/home/feed` is a route. */
const ON_DISK = /file:\/[^\s#?]{0,60}?|\b[A-Za-z]:|^ {4}at (?:.{1,99}? \()?/;
const HOMES = /[/\\]{1,2}(?:users|home|Documents.{1,3}and.{1,3}Settings)[/\\]{1,2}/;
/** It may hold spaces, as long as the path goes on after it. */
const NAME = /[^/\\\n:]{1,256}(?=[/\\])|[^\s/\\"']+/;
const ACCOUNT = new RegExp(`((?:${ON_DISK.source})${HOMES.source})(?:${NAME.source})`, 'gim');
/** Spares most pages the compiling of the rest. */
const WORTH_A_LOOK = /users|home|Documents/i;

/** Masks the name of the operating system's account in the paths of files. */
export const maskAccounts = (text: string): string =>
  WORTH_A_LOOK.test(text) ? text.replace(ACCOUNT, `$1${MASK}`) : text;
