import { Kind } from '../../rdf/kind.js';
import type { Term } from '../../rdf/term.js';
import { booleanValue, integerValue, isNumeric, termOf, type Value } from '../../rdf/value.js';
import { checkBudget } from '../../runtime/budget.js';
import { scratchIds } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { equalityKey } from '../functions/compare.js';
import { internNumber } from './numbers/intern-number.js';
import { checkedValueOf, LONG_TERM } from './term-cost.js';

const CACHED_VALUES = 1 << 11;
const FEWEST_READ_AHEAD = 8;
const SMALL_INTEGERS = 1 << 12;

/** Between ids and values. Ids recur, so the latest values are kept, each at its id's low bits. */
export class ValueCache {
  private ids = new Uint32Array(0);
  private readonly values: Value[] = [];
  private hasLongTerms = false;
  private readonly idsOfIntegers: number[] = [];
  private readonly booleanIds = [0, 0];
  private readonly representatives = new Map<string | number, number>();

  constructor(private readonly dictionary: Dictionary) {}

  of(id: number): Value | undefined {
    if (id === 0) return undefined;
    if (this.ids[id & (CACHED_VALUES - 1)] !== id) this.keep(id, this.dictionary.term(id));
    const value = this.values[id & (CACHED_VALUES - 1)];
    if (this.hasLongTerms && value.term!.length > LONG_TERM) checkBudget();
    return value;
  }

  /** Decodes the terms that are about to be needed in one go, which costs a fraction of one by one. */
  readAhead(ids: Uint32Array | undefined): void {
    if (!ids || ids.length < FEWEST_READ_AHEAD) return;
    this.dictionary.fetchTexts(ids);
    const missing: number[] = [];
    for (const id of ids)
      if (id !== 0 && id !== missing.at(-1) && this.ids[id & (CACHED_VALUES - 1)] !== id)
        missing.push(id);
    this.dictionary.terms(missing).forEach((term, i) => this.keep(missing[i], term));
  }

  /** An error is 0. */
  idOf(value: Value | undefined): number {
    if (!value) return 0;
    if (
      value.kind === Kind.Integer &&
      value.term === undefined &&
      typeof value.integer === 'number'
    ) {
      return this.integerId(value.integer);
    }
    return this.intern(value);
  }

  integerId(integer: number): number {
    const { idsOfIntegers: known } = this;
    const isSmall = integer >= 0 && integer < SMALL_INTEGERS;
    if (isSmall && integer < known.length && known[integer] !== 0) return known[integer];
    const id = this.intern(integerValue(integer));
    if (!isSmall) return id;
    while (known.length < integer) known.push(0);
    return (known[integer] = id);
  }

  integerIds(integers: Float64Array): Uint32Array {
    const ids = scratchIds(integers.length);
    for (let i = 0; i < ids.length; i++) ids[i] = this.integerId(integers[i]);
    return ids;
  }

  booleanId(truth: boolean): number {
    return (this.booleanIds[Number(truth)] ||= this.idOf(booleanValue(truth)));
  }

  /** The same id for all terms that may be equal to this one by value. */
  representative(id: number): number {
    const key = equalityKey(this.of(id)!);
    if (!this.representatives.has(key)) this.representatives.set(key, id);
    return this.representatives.get(key)!;
  }

  private intern(value: Value): number {
    return isNumeric(value)
      ? internNumber(value, this.dictionary)
      : this.dictionary.intern(termOf(value));
  }

  private keep(id: number, term: Term): void {
    const value = checkedValueOf(term);
    this.hasLongTerms ||= term.length > LONG_TERM;
    if (this.ids.length === 0) {
      this.ids = new Uint32Array(CACHED_VALUES);
      this.values.length = CACHED_VALUES;
    }
    this.ids[id & (CACHED_VALUES - 1)] = id;
    this.values[id & (CACHED_VALUES - 1)] = value;
  }
}
