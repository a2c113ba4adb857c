/** A line of the input, or a piece of one. `number` is where it began, for messages. */
export interface Line {
  number: number;
  text: string;
  /** It lacks the prefix of the other lines, so another program may have written it. */
  isForeign?: boolean;
}

/** `TypeError: `, `AxiosError [ERR_NETWORK]: ` and the like, wherever they stand. */
export const TITLE = /(?<![\w$.])(?:[\w$.]{0,80}(?:Error|Exception))(?: \[\w{1,80}\])?: /;

/** A script's name or URL, then a line and a column. */
export const hasPosition = (text: string): boolean =>
  /(?:\.[a-z]\w{0,5}(?:\?[^\s:]{0,200})?|\/[\w-]{0,200}|>):\d{1,9}:\d/i.test(text);

export const indentOf = (text: string): number => text.search(/\S|$/);
