/**
 * A copy of a text, for keeping. V8 makes a part of a string point into the whole, so a short
 * URL in a cache would keep alive the megabyte that it was cut from.
 */
export const detached = (text: string): string => ` ${text}`.slice(1);
