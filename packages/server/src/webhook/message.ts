import { truncate } from '@firebreak/core';

/** With the heading and the link, this stays within Discord's 2,000 characters. */
const MAX_TEXT_LENGTH = 1400;
const MAX_LINE_LENGTH = 500;
const MAX_LINK_LENGTH = 500;
const DISCORD_NO_PREVIEWS = 1 << 2;
const ZERO_WIDTH_SPACE = '\u200b';
/** Control characters, and those that reorder or break lines. */
const ACTIVE_CHARACTERS = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]+/gu;

export interface Message {
  /** Such as 'new', for a plain receiver to tell alerts apart by. */
  kind: string;
  /** Our own words. Nothing from an event belongs here. */
  heading: string;
  /** Anything from events. */
  lines: string[];
  link?: string;
  /** More facts, for a plain receiver. */
  data?: object;
}

/** Half of a surrogate pair makes some receivers reject the whole message. */
const toLine = (text: string): string =>
  truncate(text.replace(ACTIVE_CHARACTERS, ' ').replace(/\p{Cs}/gu, '\ufffd'), MAX_LINE_LENGTH);

/** Keeps text inside its code block, and spoils the mentions and links that chats find even there. */
const defuse = (text: string): string =>
  text.replaceAll('`', '\u02cb').replace(/[@<]|:(?=\/\/)|\bwww(?=\.)/gi, `$&${ZERO_WIDTH_SPACE}`);

const escapeForSlack = (text: string): string =>
  text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');

/** Parsing a URL encodes its spaces and angle brackets. */
function toLink(link = ''): string | undefined {
  const href = URL.canParse(link) ? new URL(link).href : '';
  const isUsable = /^https?:/.test(href) && href.length <= MAX_LINK_LENGTH;
  return isUsable ? href.replace(/[`|]/g, encodeURIComponent) : undefined;
}

/** One body for all: Slack reads `text`, Discord `content`, and anything else `alert`. */
export function toPayload({ kind, data, ...message }: Message): object {
  const heading = toLine(message.heading);
  const lines = message.lines.map(toLine);
  const link = toLink(message.link);
  const quoted = truncate(defuse(lines.join('\n')), MAX_TEXT_LENGTH);
  const block = quoted && `\`\`\`\n${quoted}\n\`\`\``;
  const chat = [defuse(heading), block, link].filter(Boolean).join('\n');
  return {
    text: escapeForSlack(chat),
    unfurl_links: false,
    unfurl_media: false,
    content: chat,
    allowed_mentions: { parse: [] },
    flags: DISCORD_NO_PREVIEWS,
    alert: { ...data, kind, heading, lines, link },
  };
}
