/** Names for bytes, and sets of bytes for scanners. */
export const Byte = {
  Tab: 0x09,
  LineFeed: 0x0a,
  Return: 0x0d,
  Space: 0x20,
  Quote: 0x22,
  Hash: 0x23,
  Apostrophe: 0x27,
  OpenParenthesis: 0x28,
  CloseParenthesis: 0x29,
  Comma: 0x2c,
  Hyphen: 0x2d,
  Dot: 0x2e,
  Colon: 0x3a,
  Semicolon: 0x3b,
  Less: 0x3c,
  Greater: 0x3e,
  At: 0x40,
  OpenBracket: 0x5b,
  Backslash: 0x5c,
  CloseBracket: 0x5d,
  Caret: 0x5e,
  Underscore: 0x5f,
  OpenBrace: 0x7b,
  CloseBrace: 0x7d,
} as const;

/** A table with 1 for each byte that matches. */
export function byteClass(pattern: RegExp): Uint8Array {
  return new Uint8Array(256).map((_, byte) => Number(pattern.test(String.fromCharCode(byte))));
}

/** The first position in the range whose byte is not among `members`, or `end`. */
export function skip(members: Uint8Array, bytes: Uint8Array, at: number, end: number): number {
  while (at < end && members[bytes[at]] === 1) at++;
  return at;
}
