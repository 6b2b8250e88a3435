/** Inverts string literals in two passes: the first numbers their words and sizes the postings, and the second fills those. */
import { checkBudget } from '../../runtime/budget.js';
import { IdList, newBuffer, newIds } from '../../runtime/memory/buffers.js';
import { thresholds } from '../../runtime/thresholds.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import { BLOCK_WORDS, type Segment } from './segment.js';
import { WordTable } from './word-table.js';

/** What is kept of each word while inverting, side by side to be in one cache line. */
const [LAST, COUNT, AT, STATE] = [0, 1, 2, 3];
const VARINT_BYTES = 5;

/** `ids` ascend, and so do those of the segments. */
export function buildSegments(ids: Uint32Array, dictionary: Dictionary): Segment[] {
  const segments: Segment[] = [];
  const numbers = new IdList();
  for (let from = 0, to = 0; from < ids.length; from = to) {
    const table = new WordTable(dictionary);
    const lengths = new IdList();
    numbers.length = 0;
    while (to < ids.length && numbers.length < thresholds.segmentWords) {
      if ((to & 0xf) === 0) checkBudget();
      const before = numbers.length;
      table.read(ids[to++], numbers);
      lengths.push(numbers.length - before);
    }
    segments.push({
      ids: ids.slice(from, to),
      lengths: lengths.view().slice(),
      totalLength: numbers.length,
      ...invert(table, numbers.view(), lengths.view()),
    });
  }
  return segments;
}

function invert(table: WordTable, numbers: Uint32Array, lengths: Uint32Array) {
  const states = newIds(STATE * table.size);
  post(numbers, lengths, states, undefined);
  const { words, blocks, size } = listWords(table, states);
  const postings = new Uint8Array(newBuffer(size, false));
  post(numbers, lengths, states, postings);
  return { words, blocks, postings };
}

/** Writes each word's postings from its `AT` on. Without `postings`, it only moves that. Literals count from 1 here. */
function post(
  numbers: Uint32Array,
  lengths: Uint32Array,
  states: Uint32Array,
  postings: Uint8Array | undefined,
): void {
  for (let literal = 1, start = 0; literal <= lengths.length; literal++) {
    if ((literal & 0xff) === 0) checkBudget();
    const end = start + lengths[literal - 1];
    for (let i = start; i < end; i++) states[STATE * numbers[i] + COUNT]++;
    for (; start < end; start++) {
      const state = STATE * numbers[start];
      const count = states[state + COUNT];
      if (count === 0) continue;
      const code = 2 * (literal - states[state + LAST]) + (count > 1 ? 1 : 0);
      const at = put(postings, states[state + AT], code);
      states[state + AT] = count > 1 ? put(postings, at, count) : at;
      states[state + LAST] = literal;
      states[state + COUNT] = 0;
    }
  }
}

/** Gives the place after the varint. */
function put(bytes: Uint8Array | undefined, at: number, value: number): number {
  if (bytes === undefined) return at + (((38 - Math.clz32(value | 1)) / 7) | 0);
  for (; value >= 0x80; value >>>= 7) bytes[at++] = value | 0x80;
  bytes[at] = value;
  return at + 1;
}

/** Turns each word's `AT` from the size of its postings into their start. */
function listWords(table: WordTable, states: Uint32Array) {
  const order = table.sorted();
  const blocks = newIds(2 * Math.ceil(order.length / BLOCK_WORDS));
  const newBytes = (length: number): Uint8Array => new Uint8Array(newBuffer(length, false));
  let [word, previous] = [newBytes(table.longest), newBytes(table.longest)];
  let words = newBytes(8 * order.length);
  let [at, size, previousLength] = [0, 0, 0];
  for (let rank = 0; rank < order.length; rank++) {
    if (rank % BLOCK_WORDS === 0) {
      checkBudget();
      blocks[(2 * rank) / BLOCK_WORDS] = at;
      blocks[(2 * rank) / BLOCK_WORDS + 1] = size;
      previousLength = 0;
    }
    const length = table.spell(order[rank], word);
    if (at + length + 3 * VARINT_BYTES > words.length) {
      const grown = newBytes(2 * (at + length + 3 * VARINT_BYTES));
      grown.set(words);
      words = grown;
    }
    let shared = 0;
    while (shared < previousLength && word[shared] === previous[shared]) shared++;
    at = put(words, put(words, at, shared), length - shared);
    for (let i = shared; i < length; i++) words[at++] = word[i];

    const state = STATE * order[rank];
    const bytes = states[state + AT];
    at = put(words, at, bytes);
    states[state + AT] = size;
    states[state + LAST] = 0;
    size += bytes;
    const spare = previous;
    previous = word;
    word = spare;
    previousLength = length;
  }
  return { words: words.subarray(0, at), blocks, size };
}
