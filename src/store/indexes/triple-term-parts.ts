/**
 * Finds the triple terms among a slice's objects by their parts, at any depth. A part need not have an
 * id, so its key is a hash of its text and its place. Whoever looks terms up must check what is found.
 */
import { Kind } from '../../rdf/kind.js';
import { findByte, hashBytes } from '../../runtime/arrays/bytes.js';
import { bisect, gallop } from '../../runtime/arrays/search.js';
import { dropRepeats, sortRows } from '../../runtime/arrays/sort.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../dictionary/dictionary.js';
import { TermText } from '../dictionary/term-text.js';
import type { Slice } from '../quads/slice.js';
import { DerivedIndex } from './derived-index.js';

interface Layout {
  /** The distinct triple terms, ascending. */
  terms: Uint32Array;
  /** A row for each part of each term, sorted by the part's key and then by the term. */
  keys: Uint32Array;
  owners: Uint32Array;
}

const [SPACE, LESS_THAN] = Buffer.from(' <');
/** The length of `<<( ` and of ` )>>`. */
const BRACKET = 4;

/** Subject, predicate and object have the places 0 to 2, those of a triple term as the object 3 to 5, and so on. */
export function keyOfPart(place: number, text: DataView, start: number, end: number): number {
  return (hashBytes(text, start, end) + Math.imul(place, 0x9e3779b1)) >>> 0;
}

export const partsIndex = new DerivedIndex({
  name: 'triple-term-parts',
  estimate: ({ distinctObjects }: Slice) => ({
    rows: 3 * distinctObjects,
    bytes: 28 * distinctObjects,
  }),
  build(slice, dictionary: Dictionary): Layout {
    const terms = tripleTermsOf(slice, dictionary);
    const [keys, owners] = [new IdList(), new IdList()];
    const text = new TermText(dictionary);
    for (let i = 0; i < terms.length; i++) {
      if ((i & 0xfff) === 0) checkBudget();
      addKeys(text.seek(terms[i]), keys);
      while (owners.length < keys.length) owners.push(terms[i]);
    }
    const [sortedKeys, sortedOwners] = sortedDistinct([keys, owners]);
    return { terms, keys: sortedKeys, owners: sortedOwners };
  },
  open: (layout) => new PartsIndex(layout),
});

function sortedDistinct(lists: IdList[]): Uint32Array[] {
  const columns = lists.map((list) => list.view());
  sortRows(columns);
  return dropRepeats(columns);
}

function tripleTermsOf({ byObject }: Slice, dictionary: Dictionary): Uint32Array {
  const terms = new IdList();
  for (const { objects, size } of byObject) {
    for (
      let row = 0, seen = 0;
      row < size;
      row = gallop(objects, objects[row] + 1, row + 1, size)
    ) {
      if ((++seen & 0xffff) === 0) checkBudget();
      if (dictionary.kind(objects[row]) === Kind.TripleTerm) terms.push(objects[row]);
    }
  }
  return sortedDistinct([terms])[0];
}

function addKeys({ view, start, end }: TermText, keys: IdList): void {
  for (
    let place = 0;
    view.getUint8(start) === LESS_THAN && view.getUint8(start + 1) === LESS_THAN;
  ) {
    start += BRACKET;
    end -= BRACKET;
    // Only the object can hold a space.
    for (let part = 0; part < 2; part++) {
      const space = findByte(view, SPACE, start, end);
      keys.push(keyOfPart(place++, view, start, space));
      start = space + 1;
    }
    keys.push(keyOfPart(place++, view, start, end));
  }
}

export class PartsIndex {
  constructor(private readonly layout: Layout) {}

  /** The terms that have all of these keys, ascending. */
  find(keys: number[]): Uint32Array {
    if (keys.length === 0) return this.layout.terms;
    return keys
      .map((key) => this.ownersOf(key))
      .sort((a, b) => a.length - b.length)
      .reduce(intersection);
  }

  private ownersOf(key: number): Uint32Array {
    const { keys, owners } = this.layout;
    const start = bisect(keys, key, 0, keys.length);
    return owners.subarray(start, gallop(keys, key + 1, start, keys.length));
  }
}

function intersection(few: Uint32Array, many: Uint32Array): Uint32Array {
  let at = 0;
  return few.filter((id) => many[(at = gallop(many, id, at, many.length))] === id);
}
