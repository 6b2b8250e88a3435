import { Kind } from '../../rdf/kind.js';
import { floatingValue, integerValue, type Value } from '../../rdf/value.js';
import { divide } from '../../sparql/functions/arithmetic.js';
import type { Sums } from './sums.js';
import { addUp, newNumbers, type Pairs, type Tally } from './tally.js';

/** For `count`. Without `counts`, each item is 1. */
export class Counts implements Tally {
  constructor(private readonly counts?: Float64Array) {}

  combine(pairs: Pairs): Counts {
    return new Counts(addUp(this.counts, pairs));
  }

  value(item: number): Value {
    return integerValue(this.counts?.[item] ?? 1);
  }
}

/** For `sum`, `avg` and `stddev`. */
export class Moments implements Tally {
  private knownMeans: Float64Array | undefined;

  constructor(
    private readonly name: 'sum' | 'avg' | 'stddev',
    private readonly size: number,
    /** Absent where each item has one value. */
    private readonly counts: Float64Array | undefined,
    private readonly sums: Sums,
    /** For `stddev`: the sum of the squared distances from the item's mean. Absent where all are 0. */
    private deviations?: Float64Array,
  ) {}

  combine(pairs: Pairs): Moments {
    const groups = new Moments(
      this.name,
      pairs.count,
      addUp(this.counts, pairs),
      this.sums.combine(pairs),
    );
    if (this.name !== 'stddev') return groups;
    // The spread within the items, and that between them: https://doi.org/10.1080/00031305.1983.10483115
    groups.deviations = this.deviations ? addUp(this.deviations, pairs) : newNumbers(pairs.count);
    addSpread(
      this.counts,
      this.means,
      pairs,
      groups.means,
      groups.deviations,
      (item, count, group) =>
        this.sums.between(item, count, groups.sums, group, groups.counts![group]),
    );
    return groups;
  }

  value(item: number): Value | undefined {
    const count = this.counts?.[item] ?? 1;
    if (this.name === 'stddev')
      return count > 1 ? double(Math.sqrt(this.deviations![item] / (count - 1))) : undefined;
    if (count === 0) return undefined;
    const sum = this.sums.value(item);
    return this.name === 'sum' ? sum : divide(sum, integerValue(count));
  }

  parts(item: number) {
    const count = this.counts?.[item] ?? 1;
    if (this.name === 'sum' || count === 0) return {};
    const parts = { count: integerValue(count), sum: this.sums.value(item) };
    return this.name === 'avg'
      ? parts
      : { ...parts, deviations: double(this.deviations?.[item] ?? 0) };
  }

  private get means(): Float64Array {
    if (this.knownMeans) return this.knownMeans;
    const { counts, sums } = this;
    const means = newNumbers(this.size);
    for (let i = 0; i < means.length; i++)
      means[i] = sums.nearest(i) / (counts ? counts[i] || 1 : 1);
    return (this.knownMeans = means);
  }
}

const double = (number: number): Value => floatingValue(Kind.Double, number);

/**
 * The relative difference below which two means are subtracted exactly: rounding may have made or
 * hidden much of it.
 */
const CLOSE = 1e-6;

function addSpread(
  counts: Float64Array | undefined,
  means: Float64Array,
  { items, groups }: Pairs,
  groupMeans: Float64Array,
  deviations: Float64Array,
  exactDistance: (item: number, count: number, group: number) => number,
): void {
  for (let i = 0; i < groups.length; i++) {
    const item = items ? items[i] : i;
    const count = counts ? counts[item] : 1;
    if (count === 0) continue;
    let distance = means[item] - groupMeans[groups[i]];
    if (Math.abs(distance) < CLOSE * Math.abs(means[item]))
      distance = exactDistance(item, count, groups[i]);
    deviations[groups[i]] += count * distance * distance;
  }
}
