/** SPARQL's aggregates, and a few more, over term ids: https://www.w3.org/TR/sparql11-query/#setFunctions */
import { QuadcubeError } from '../../runtime/errors.js';
import { isNumericKind, Kind } from '../../rdf/kind.js';
import { integerValue, type Value } from '../../rdf/value.js';
import { ValueCache } from '../../sparql/expressions/value-cache.js';
import { checkBudget } from '../../runtime/budget.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { dropRepeats } from '../../runtime/arrays/sort.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import type { MeasureFunction } from '../definition/schema.js';
import {
  canCombine,
  combinePartials,
  compareValues,
  medianOf,
  needsNumbers,
  partialOfValue,
  resultOf,
  type PartialResult,
} from './partials.js';

/** No result depends on the order of the values, which differs from load to load. */
export class Aggregator {
  /** Values that came alone, which is most often so, and the result for each. */
  private readonly singles = new TupleIndex();
  private readonly results: number[] = [];
  private readonly needsNumbers: boolean;
  private readonly cache: ValueCache;

  constructor(
    private readonly dictionary: Dictionary,
    private readonly name: MeasureFunction,
  ) {
    this.needsNumbers = needsNumbers(name);
    this.cache = new ValueCache(dictionary);
  }

  /** Every value must pass this first. */
  check(subject: number, predicate: number, value: number): void {
    const { dictionary, name } = this;
    if (!this.needsNumbers || isNumericKind(dictionary.kind(value))) return;
    const [s, p, o] = [subject, predicate, value].map((id) => dictionary.term(id));
    throw new QuadcubeError('invalid', `"${name}" needs numbers, but ${s} has the ${p} ${o}.`);
  }

  /** The aggregate of the values in rows `[from, to)`, of which there is at least one; 0 if it has none. */
  apply(values: Uint32Array, from: number, to: number): number {
    if (this.name === 'min' || this.name === 'max') return this.extreme(values, from, to);
    if (to - from > 1) return this.compute(values.subarray(from, to));
    const single = this.singles.add(this.name === 'count' ? 0 : values[from]);
    return (this.results[single] ??= this.compute(values.subarray(from, to)));
  }

  /** Of at least one value. */
  partial(values: Uint32Array): PartialResult {
    const { name } = this;
    const count = values.length;
    if (name === 'count' || !canCombine(name)) return { count };
    if (name === 'min' || name === 'max') {
      return { count, value: this.valueOf(this.extreme(values, 0, count)) };
    }
    const sum = name === 'stddev' ? undefined : this.sumOfSmallIntegers(values);
    if (sum) return { count, value: sum };
    const each = Array.from(values, (id) => partialOfValue(name, this.valueOf(id)));
    return combinePartials(name, each);
  }

  intern(value: Value | undefined): number {
    return this.cache.idOf(value);
  }

  private compute(values: Uint32Array): number {
    if (this.name === 'median') return this.intern(medianOf(Array.from(values, this.valueOf)));
    if (this.name !== 'count-distinct')
      return this.intern(resultOf(this.name, this.partial(values)));
    return this.intern(integerValue(dropRepeats([values.toSorted()])[0].length));
  }

  private sumOfSmallIntegers(values: Uint32Array): Value | undefined {
    let sum = 0;
    for (let i = 0; i < values.length; i++) {
      if (this.dictionary.kind(values[i]) !== Kind.Integer) return undefined;
      const number = this.dictionary.number(values[i]);
      sum += number;
      if (!Number.isSafeInteger(number) || !Number.isSafeInteger(sum)) return undefined;
    }
    return integerValue(sum);
  }

  private extreme(values: Uint32Array, from: number, to: number): number {
    const sign = this.name === 'min' ? -1 : 1;
    let best = values[from];
    for (let row = from + 1; row < to; row++) {
      if (sign * this.compare(values[row], best) > 0) best = values[row];
    }
    return best;
  }

  private compare(a: number, b: number): number {
    if (a === b) return 0;
    const difference = this.dictionary.number(a) - this.dictionary.number(b);
    return difference || compareValues(this.valueOf(a), this.valueOf(b));
  }

  private readonly valueOf = (id: number): Value => {
    checkBudget();
    return this.cache.of(id)!;
  };
}
