const STYLES = { bold: 1, dim: 2, red: 31, yellow: 33, cyan: 36 };
/** Control characters, which start every escape sequence, and those that reorder or break lines. */
const ACTIVE_CHARACTERS = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

export type Style = keyof typeof STYLES;

/** Styles a text from an event and makes it inert. */
export type Paint = (text: unknown, style?: Style) => string;

/** Shows control characters as `\u001b` and the like, so that a terminal prints and never obeys. */
export function inert(text: string): string {
  return text.replace(ACTIVE_CHARACTERS, (character) =>
    character === '\t' ? '  ' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export function painter(color: boolean): Paint {
  return (text, style) => {
    const safe = inert(typeof text === 'object' ? JSON.stringify(text) : `${text as string}`);
    return color && style ? `\u001b[${STYLES[style]}m${safe}\u001b[0m` : safe;
  };
}

export function wantsColor(): boolean {
  const { FORCE_COLOR } = process.env;
  if (FORCE_COLOR) return FORCE_COLOR !== '0';
  return Boolean(process.stdout.isTTY) && process.stdout.hasColors();
}
