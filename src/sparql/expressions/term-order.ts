import { comparesByValue, isNumericKind, Kind } from '../../rdf/kind.js';
import { newIds } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { TextOrder, UNDECIDED } from '../../store/dictionary/text-order.js';
import { orderValues } from '../functions/compare.js';
import type { Evaluation } from './evaluation.js';
import type { ValueCache } from './value-cache.js';

const CACHED_WORDS = 1 << 12;
const COMPARISONS_UNCACHED = 1 << 12;

/**
 * Compares terms by what the dictionary holds: kinds, doubles and bytes. The quick methods give
 * -1, 0 or 1, or undefined where only the exact values can tell.
 */
export class TermOrder {
  readonly texts: TextOrder;
  private readonly dictionary: Dictionary;
  private readonly values: ValueCache;
  /** Pairs of a string's id and its first word, at the id's low bits. Begun once there is use for it. */
  private firstWords: Uint32Array | undefined;
  private comparisons = 0;

  constructor({ dictionary, values }: Evaluation) {
    this.dictionary = dictionary;
    this.values = values;
    this.texts = new TextOrder(dictionary);
  }

  /** The total order of ORDER BY, MIN and MAX. */
  order(a: number, b: number): number {
    if (a === b) return 0;
    const kindA = this.dictionary.kind(a);
    const kindB = this.dictionary.kind(b);
    let order: number | undefined;
    if (isNumericKind(kindA) && isNumericKind(kindB)) order = this.numbers(a, kindA, b, kindB);
    else if (kindA !== kindB) order = kindA - kindB;
    else if (kindA <= Kind.LangString) order = this.texts.contents(a, b, kindA) || undefined;
    else if (kindA === Kind.Temporal) order = this.texts.dates(a, b);
    return order ?? orderValues(this.values.of(a), this.values.of(b));
  }

  /** For `<` and its kin. */
  quickComparison(a: number, b: number): number | undefined {
    const kindA = this.dictionary.kind(a);
    const kindB = this.dictionary.kind(b);
    if (kindA === Kind.String && kindB === Kind.String) return a === b ? 0 : this.strings(a, b);
    if (kindA === Kind.Temporal && kindB === Kind.Temporal) return this.texts.dates(a, b);
    return isNumericKind(kindA) && isNumericKind(kindB)
      ? this.numbers(a, kindA, b, kindB)
      : undefined;
  }

  /** For `=`, to which only 0 matters. */
  quickEquality(a: number, b: number): number | undefined {
    const kindA = this.dictionary.kind(a);
    if (kindA <= Kind.Iri) return Number(a !== b);
    const kindB = this.dictionary.kind(b);
    if (isNumericKind(kindA) && isNumericKind(kindB)) return this.numbers(a, kindA, b, kindB);
    if (a === b) return comparesByValue(kindA) ? undefined : 0;
    return kindB <= Kind.Iri || Math.max(kindA, kindB) <= Kind.LangString ? 1 : undefined;
  }

  /** A join compares the same strings again and again, and their first words decide most of that. */
  private strings(a: number, b: number): number | undefined {
    if (++this.comparisons > COMPARISONS_UNCACHED) {
      const x = this.firstWord(a);
      const y = this.firstWord(b);
      if (x !== y && x !== UNDECIDED && y !== UNDECIDED) return 2 * Number(x > y) - 1;
    }
    return this.texts.contents(a, b, Kind.String);
  }

  private firstWord(id: number): number {
    const cache = (this.firstWords ??= newIds(2 * CACHED_WORDS));
    const at = 2 * (id & (CACHED_WORDS - 1));
    if (cache[at] !== id) {
      cache[at] = id;
      cache[at + 1] = this.texts.wordAt(id, Kind.String, 1);
    }
    return cache[at + 1];
  }

  private numbers(a: number, kindA: Kind, b: number, kindB: Kind): number | undefined {
    // A number that is compared with a float is rounded to a float first.
    if (kindA !== kindB && (kindA === Kind.Float || kindB === Kind.Float)) return undefined;
    const x = this.dictionary.number(a);
    const y = this.dictionary.number(b);
    if (x < y) return -1;
    if (x > y) return 1;
    return a === b && x === y ? 0 : undefined;
  }
}
