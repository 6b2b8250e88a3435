/**
 * When a term index is worth having. It keeps `<s> ?p ?o` quick among thousands of predicates, and
 * lists one graph of a cube of a million quads in a twentieth of the time that sifting takes.
 */
import { isInline } from '../../runtime/inline.js';
import { thresholds } from '../../runtime/thresholds.js';
import type { Slice } from '../quads/slice.js';
import { ANY_SLICE, type Reads } from '../quads/stamps.js';
import type { Tensor } from '../quads/tensor.js';
import { DerivedIndex, type Indexable, type Origin } from './derived-index.js';
import { coverageOf, type Coverage } from './index-coverage.js';
import { buildTermIndex, type Position, type TermIndex } from './term-rows.js';

/** The passes over a graph column that cost about as much as putting its rows into an index. */
const SIFTS_PER_INDEX = 12;

/** The slices that an index by one position has. */
class Covered implements Indexable {
  slots: Indexable['slots'];
  readonly origin: Origin | undefined;
  private known: Coverage | undefined;

  constructor(
    readonly tensor: Tensor,
    readonly position: Position,
  ) {
    // The key has the number of predicates, so that a tensor with one more does not take the index for its own.
    const key = `${position} ${tensor.predicates.length}`;
    this.origin = tensor.originOf(key, () => this.reads());
  }

  get coverage(): Coverage {
    return (this.known ??= coverageOf(this.tensor.data, this.position === 'graph'));
  }

  *slices(): Generator<Slice> {
    const { tensor, coverage } = this;
    for (let i = 0; i < tensor.predicates.length; i++)
      if (!coverage.omitted.includes(tensor.predicates[i])) yield tensor.temporarySliceAt(i);
  }

  private reads(): Reads {
    const { predicates, stamps } = this.origin!.stamps;
    const reads = new Float64Array(2 * predicates.length);
    predicates.forEach((predicate, i) => {
      reads[2 * i] = predicate;
      reads[2 * i + 1] = this.coverage.omitted.includes(predicate) ? ANY_SLICE : stamps[i];
    });
    return reads;
  }
}

export const termIndex = new DerivedIndex({
  name: 'term-index',
  estimate: ({ coverage: { rows } }: Covered) => ({ rows, bytes: 12 * rows }),
  price: ({ coverage }) => coverage.rows,
  build: (covered) =>
    buildTermIndex(() => covered.slices(), covered.position, covered.coverage.omitted),
  open: (index) => index,
});

const sources = new WeakMap<object, Partial<Record<Position, Covered>>>();

/** For `probes` terms about to be looked up with any predicate. It has the stored quads only. */
export function termIndexFor(
  tensor: Tensor,
  position: Position,
  probes: number,
): TermIndex | undefined {
  const { length } = tensor.predicates;
  if (position !== 'graph' && length <= thresholds.fewSlices) return undefined;
  let known = sources.get(tensor.stored);
  if (!known) sources.set(tensor.stored, (known = {}));
  const covered = (known[position] ??= new Covered(tensor.stored, position));
  const index = termIndex.existing(covered);
  // Even choosing its slices reads many, so it is never made inline.
  if (index || isInline()) return index;
  const { omitted, sifted } = covered.coverage;
  // Visiting a slice at all costs as much as some dozens of probes, and more where it has matches.
  const visits = (probes + (position === 'graph' ? 256 : 64)) * (length - omitted.length);
  return termIndex.ifWorth(covered, visits + (probes * sifted) / SIFTS_PER_INDEX);
}
