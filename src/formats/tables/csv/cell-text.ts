/** A cell is UTF-8 if it can be, and else Windows-1252. So a file's first odd byte may come anywhere. */
import { isUtf8 } from 'node:buffer';

/** The bytes 0x80 to 0x9F, where Windows-1252 is not Latin-1. Node 20's decoder mixes up the two. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Bytes without a meaning, or letters as no Western language strings them together. */
const NOT_WESTERN = /[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{4}|[\xc0-\xff]{3}|[a-z][\xb3\xb9][a-z]/;

/** Without padding, and with accents composed, so that what looks the same is the same. */
export function cellText(bytes: Buffer): string {
  const text = isUtf8(bytes)
    ? bytes.toString().normalize()
    : bytes
        .toString('latin1')
        .replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
  return text.trim();
}

/** Whether `cellText` is sure to change nothing: UTF-8 of ASCII, and of Latin and Cyrillic letters. */
export function isClean(bytes: Uint8Array, start: number, end: number): boolean {
  if (bytes[start] <= 0x20 || bytes[end - 1] <= 0x20) return false;
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte < 0x80) continue;
    const isLetter = (byte >= 0xc3 && byte <= 0xc9) || byte === 0xd0 || byte === 0xd1;
    if (!isLetter || ++at === end || (bytes[at] & 0xc0) !== 0x80) return false;
  }
  return true;
}

export function isInUnknownEncoding(bytes: Buffer): boolean {
  return !isUtf8(bytes) && NOT_WESTERN.test(bytes.toString('latin1'));
}
