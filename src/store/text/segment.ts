/** An inverted index of some string literals, and how it is read. Its numbers are varints: seven bits a byte, lowest first. */
import { chargeInline } from '../../runtime/inline.js';
import type { IdList } from '../../runtime/memory/buffers.js';

/** A literal's number is its place in `ids`. Positions are not kept: a phrase is checked in the literal's text. */
export interface Segment {
  /** Ascending. */
  ids: Uint32Array;
  /** How many words each literal has, and all of them. */
  lengths: Uint32Array;
  totalLength: number;
  /**
   * The words, in the order of their bytes. Each is: how many bytes it shares with the one before, how many
   * follow, those bytes, and the size of its postings. The first of a block shares none.
   */
  words: Uint8Array;
  /** For each block of words, where it starts in `words` and in `postings`. */
  blocks: Uint32Array;
  /**
   * For each word and each literal that has it: twice the distance from the literal before, which at first is
   * -1. That is one more if the word is repeated, and then its count follows.
   */
  postings: Uint8Array;
}

export const BLOCK_WORDS = 16;

class Varints {
  constructor(
    private readonly bytes: Uint8Array,
    public at: number,
  ) {}

  next(): number {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = this.bytes[this.at++];
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
  }
}

/** Appends the literals that have the word, or one that starts so, and how often. Gives how many words those were. */
export function readPostings(
  segment: Segment,
  word: Uint8Array,
  isPrefix: boolean,
  literals: IdList,
  counts: IdList,
): number {
  const { words, blocks, postings } = segment;
  const block = blockOf(segment, word);
  const reader = new Varints(words, blocks[2 * block]);
  let found = 0;
  // `agreed` is how many bytes of `word` the entry starts with.
  for (let start = blocks[2 * block + 1], agreed = 0; reader.at < words.length;) {
    const shared = reader.next();
    const length = shared + reader.next();
    const origin = reader.at - shared;
    if (shared <= agreed) {
      const most = Math.min(length, word.length);
      for (agreed = shared; agreed < most && words[origin + agreed] === word[agreed];) agreed++;
      if (agreed < most && words[origin + agreed] > word[agreed]) break;
    }
    reader.at = origin + length;
    const end = start + reader.next();
    if (agreed === word.length) {
      if (!isPrefix && length > agreed) break;
      decode(postings, start, end, literals, counts);
      found++;
    }
    start = end;
  }
  return found;
}

/** The last block whose first word is not after `word`, or else the first. */
function blockOf({ words, blocks }: Segment, word: Uint8Array): number {
  const reader = new Varints(words, 0);
  let low = 0;
  let high = blocks.length / 2;
  while (high - low > 1) {
    const middle = (low + high) >>> 1;
    reader.at = blocks[2 * middle] + 1;
    const length = reader.next();
    const most = Math.min(length, word.length);
    let i = 0;
    while (i < most && words[reader.at + i] === word[i]) i++;
    if (i < most ? words[reader.at + i] < word[i] : length <= word.length) low = middle;
    else high = middle;
  }
  return low;
}

function decode(bytes: Uint8Array, start: number, end: number, literals: IdList, counts: IdList) {
  chargeInline(end - start);
  for (let reader = new Varints(bytes, start), literal = -1; reader.at < end;) {
    const code = reader.next();
    literals.push((literal += code >>> 1));
    counts.push(code & 1 ? reader.next() : 1);
  }
}
