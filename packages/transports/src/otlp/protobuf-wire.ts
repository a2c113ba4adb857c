// As much of protobuf's wire format as OTLP's logs need: https://protobuf.dev/programming-guides/encoding/

const VARINT = 0;
const FIXED_64 = 1;
const DELIMITED = 2;

/** Bytes, in pieces that are joined once at the end. */
export type Pieces = ArrayLike<number>[];

const lengthOf = (pieces: Pieces): number => pieces.reduce((sum, { length }) => sum + length, 0);

function varint(value: number | string): number[] {
  const bytes: number[] = [];
  // A negative number is written as its two's complement.
  let rest = BigInt.asUintN(64, BigInt(value));
  for (; rest > 127n; rest >>= 7n) bytes.push(Number(rest & 127n) | 128);
  return [...bytes, Number(rest)];
}

const tag = (field: number, wireType: number): number[] => varint(field * 8 + wireType);

function fixed(field: number, write: (view: DataView) => void): Pieces {
  const bytes = new Uint8Array(8);
  write(new DataView(bytes.buffer));
  return [tag(field, FIXED_64), bytes];
}

export const integer = (field: number, value: number | string): Pieces => [
  tag(field, VARINT),
  varint(value),
];

export const fixed64 = (field: number, value: string): Pieces =>
  fixed(field, (view) => view.setBigUint64(0, BigInt(value), true));

export const double = (field: number, value: number): Pieces =>
  fixed(field, (view) => view.setFloat64(0, value, true));

/** A nested message, or raw bytes. */
export const nested = (field: number, content: Pieces): Pieces => [
  tag(field, DELIMITED),
  varint(lengthOf(content)),
  ...content,
];

export const text = (field: number, value: string): Pieces =>
  nested(field, [new TextEncoder().encode(value)]);

export function join(pieces: Pieces): Uint8Array {
  const bytes = new Uint8Array(lengthOf(pieces));
  let offset = 0;
  for (const piece of pieces) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes;
}

/** A message's integers and nested bytes, by field. It stops at any other type, which no answer has. */
export function readFields(bytes: Uint8Array = new Uint8Array()) {
  const integers = new Map<number, number>();
  const contents = new Map<number, Uint8Array>();
  let offset = 0;

  function readVarint(): number {
    let value = 0;
    for (let scale = 1; offset < bytes.length; scale *= 128) {
      const byte = bytes[offset++]!;
      value += (byte & 127) * scale;
      if (byte < 128) break;
    }
    return value;
  }

  while (offset < bytes.length) {
    const key = readVarint();
    const value = readVarint();
    if (key % 8 === VARINT) integers.set(key >> 3, value);
    else if (key % 8 === DELIMITED)
      contents.set(key >> 3, bytes.subarray(offset, (offset += value)));
    else break;
  }
  return { integers, contents };
}
