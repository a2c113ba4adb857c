import { isUtf8 } from 'node:buffer';

/** A file's text, and the way back to its bytes: `encode(text)` gives exactly those it came from. */
export interface TextFile {
  text: string;
  encode: (text: string) => Buffer;
  /** An unknown code page, read a byte at a time. Its ASCII is right, and the rest merely kept. */
  isLegacy?: boolean;
}

/** Bytes that no code page uses for text, and that compressed data is full of. */
// eslint-disable-next-line no-control-regex
const CONTROL = /[\0-\x08\x0e-\x19\x1c-\x1f]/;

function utf16(bytes: Buffer, isBigEndian: boolean): TextFile {
  if (bytes.length % 2) throw new Error('it starts as UTF-16, but ends in half a character');
  const inOrder = (buffer: Buffer): Buffer => (isBigEndian ? Buffer.from(buffer).swap16() : buffer);
  return {
    text: inOrder(bytes).toString('utf16le'),
    encode: (text) => inOrder(Buffer.from(text, 'utf16le')),
  };
}

/** Throws, with the end of a sentence about the file, if it is not text that can be edited safely. */
export function decodeText(bytes: Buffer): TextFile {
  // A byte-order mark, or else the zeros around the ASCII that code starts with.
  const start = bytes.toString('hex', 0, 4);
  if (/^(?:fffe0000|0000feff|(?!00)..000000|000000(?!00)..)$/.test(start)) {
    throw new Error('it is UTF-32, which browsers do not read. Save it as UTF-8');
  }
  if (/^(?:fffe|[0-7].00[0-7].00)/.test(start)) return utf16(bytes, false);
  if (/^(?:feff|00[0-7].00[0-7].)/.test(start)) return utf16(bytes, true);
  if (isUtf8(bytes)) return { text: bytes.toString(), encode: (text) => Buffer.from(text) };

  const text = bytes.toString('latin1');
  if (CONTROL.test(text)) {
    throw new Error('it is not text. If it is compressed, inject first and compress afterwards');
  }
  return { text, encode: (edited) => Buffer.from(edited, 'latin1'), isLegacy: true };
}

/** A map's text ends up in reports, so here a guess at the code page would show. */
export function decodeMap(bytes: Buffer): string {
  const { text, isLegacy } = decodeText(bytes);
  if (!isLegacy) return text;
  const valid = Buffer.from(bytes.toString());
  const at = bytes.findIndex((byte, index) => byte !== valid[index]);
  throw new Error(
    `it is in a code page such as Windows-1252 (byte 0x${bytes.toString('hex', at, at + 1)} at offset ${at}). Save it as UTF-8`,
  );
}
