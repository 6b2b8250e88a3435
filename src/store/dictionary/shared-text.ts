/**
 * Finds the namespace or the datatype that a new term can share with an earlier entry. It looks in a
 * cache of fixed size, so data with any number of namespaces takes no more memory than whole terms
 * would. The choice depends only on the terms before, and no reader needs to know it.
 *
 * A line of the cache is three words: the hash of a text; where an entry has that text, plus one, or
 * else 0; and how many bytes have been lost for want of such an entry.
 */
import { Kind } from '../../rdf/kind.js';
import { commonLength, hashBytes } from '../../runtime/arrays/bytes.js';
import { newBuffer } from '../../runtime/memory/buffers.js';
import { Form, LONGEST_SHARING, type SharedRange } from './entry.js';

const LINES = 2048;
const [HASH, PLACE, LOST, LINE_WORDS] = [0, 1, 2, 3];
/** The fewest bytes that an entry shares. Fewer save too little to pay for putting the text together. */
const SHORTEST_SHARED = 12;
/** The fewest bytes that an IRI keeps of its own, so that one eight-byte move can copy them. */
const SHORTEST_OWN = 8;
/** IRIs that agree in so many bytes are mostly of one site. */
const SITE_BYTES = 16;
const HASHED_BYTES = 24;
const [QUOTE, HASH_MARK, SLASH, COLON] = Buffer.from('"#/:');

const FOUND: SharedRange = { form: Form.Whole, offset: 0, length: 0 };

export function newSharingCache(shared: boolean): Int32Array {
  return new Int32Array(newBuffer(4 * LINE_WORDS * LINES, shared));
}

/**
 * What the term can share, until the next call. If nothing, it must be stored whole at `at`, where
 * later terms will look for it. `cache` has seen only this arena.
 */
export function findShared(
  cache: Int32Array,
  arena: DataView,
  at: number,
  text: DataView,
  start: number,
  end: number,
  kind: number,
): SharedRange | undefined {
  if (end - start > LONGEST_SHARING || end - start < SITE_BYTES + SHORTEST_OWN) return undefined;
  if (kind === Kind.Iri) return findNamespace(cache, arena, at, text, start, end);
  const isTyped = kind >= Kind.OtherLiteral && kind <= Kind.Double;
  return isTyped ? findDatatype(cache, arena, at, text, start, end) : undefined;
}

/**
 * A namespace gets a whole entry once doing without has cost as much as that entry would. Until then
 * its IRIs share what they can with the site's latest whole one, which suits `/person/17/name` too.
 */
function findNamespace(
  cache: Int32Array,
  arena: DataView,
  at: number,
  text: DataView,
  start: number,
  end: number,
): SharedRange | undefined {
  const most = end - start - SHORTEST_OWN;
  const split = namespaceEnd(text, start, end);
  const wanted = Math.min(split - start, most);
  const own = lineOf(cache, hashOfEnd(text, start, split));
  const length = lengthAt(cache[own + PLACE], arena, at, text, start, most);
  if (length >= Math.max(wanted, SITE_BYTES)) return found(Form.SharedStart, cache, own, length);

  const site = lineOf(cache, ~hashBytes(text, start, start + SITE_BYTES));
  const partial = lengthAt(cache[site + PLACE], arena, at, text, start, most);
  cache[own + LOST] += Math.max(0, wanted - partial);
  if (partial >= SHORTEST_SHARED && cache[own + LOST] < partial)
    return found(Form.SharedStart, cache, site, partial);
  cache[own + LOST] = 0;
  cache[own + PLACE] = cache[site + PLACE] = at + 1;
  return undefined;
}

function findDatatype(
  cache: Int32Array,
  arena: DataView,
  at: number,
  text: DataView,
  start: number,
  end: number,
): SharedRange | undefined {
  let split = end;
  while (split > start && text.getUint8(split - 1) !== QUOTE) split--;
  const length = end - split;
  if (length < SHORTEST_SHARED || split === start) return undefined;
  const line = lineOf(cache, hashOfEnd(text, split, end));
  if (lengthAt(cache[line + PLACE], arena, at, text, split, length) === length)
    return found(Form.SharedEnd, cache, line, length);
  cache[line + PLACE] = at + split - start + 1;
  return undefined;
}

/** After the last separator that has a name behind it. */
function namespaceEnd(text: DataView, start: number, end: number): number {
  for (let at = end - 3; at > start; at--) {
    const byte = text.getUint8(at);
    if (byte === SLASH || byte === HASH_MARK || byte === COLON) return at + 1;
  }
  return start + 1;
}

/** Namespaces mostly differ near their ends, and two that are taken for one only share less. */
function hashOfEnd(text: DataView, start: number, end: number): number {
  return hashBytes(text, Math.max(start, end - HASHED_BYTES), end) ^ (end - start);
}

/** The line for this hash, which is emptied if another had it. */
function lineOf(cache: Int32Array, hash: number): number {
  const line = LINE_WORDS * (hash & (LINES - 1));
  if (cache[line + HASH] !== hash) {
    cache[line + HASH] = hash;
    cache[line + PLACE] = cache[line + LOST] = 0;
  }
  return line;
}

/** How much of the text the arena has at a line's `place`. Only bytes before `used` count. */
function lengthAt(
  place: number,
  arena: DataView,
  used: number,
  text: DataView,
  start: number,
  most: number,
): number {
  if (place === 0) return 0;
  return commonLength(arena, place - 1, text, start, Math.min(most, used - place + 1));
}

function found(form: number, cache: Int32Array, line: number, length: number): SharedRange {
  FOUND.form = form;
  FOUND.offset = cache[line + PLACE] - 1;
  FOUND.length = length;
  return FOUND;
}
