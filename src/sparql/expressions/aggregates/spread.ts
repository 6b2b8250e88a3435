/**
 * Variance and standard deviation. Each group sums its values' distances from the first of them, and
 * their squares. Unlike plain squares, those lose no digits where large values lie close together, and
 * unlike a running mean, they stay exact for whole numbers.
 */
import { isNumericKind, Kind } from '../../../rdf/kind.js';
import { floatingValue } from '../../../rdf/value.js';
import { repeat } from '../../../runtime/memory/buffers.js';
import type { Aggregate } from '../../algebra/algebra.js';
import type { Evaluation } from '../evaluation.js';
import { checkCount, eachGroup, Totals, type Accumulator } from './accumulator.js';

/** The numbers that are kept in a row for each group, and their places. The count is NaN after an error. */
const WIDTH = 4;
const [COUNT, ORIGIN, SUM, SQUARES] = [0, 1, 2, 3];

/** Adds `count` values, whose distances from `origin` have this sum and these squares. */
function include(
  all: Float64Array,
  at: number,
  count: number,
  origin: number,
  sum: number,
  squares: number,
): void {
  if (count === 0) return;
  if (all[at + COUNT] === 0) all[at + ORIGIN] = origin;
  const distance = origin - all[at + ORIGIN];
  all[at + COUNT] += count;
  all[at + SUM] += sum + count * distance;
  all[at + SQUARES] += squares + distance * (2 * sum + count * distance);
}

export function spread({ name }: Aggregate, { dictionary, values }: Evaluation): Accumulator {
  const moments = new Totals();

  function resultAt(all: Float64Array, at: number): number {
    const count = all[at + COUNT];
    checkCount(count);
    const freedom = name.endsWith('_samp') ? count - 1 : count;
    if (!(freedom > 0)) return 0;
    const variance =
      Math.max(0, count * all[at + SQUARES] - all[at + SUM] ** 2) / (count * freedom);
    return values.idOf(
      floatingValue(Kind.Double, name.startsWith('var') ? variance : Math.sqrt(variance)),
    );
  }

  return {
    add({ size, ids, groups = repeat(0, size), count, weights }) {
      const all = moments.upTo(WIDTH * count);
      for (let row = 0; row < size; row++) {
        const id = ids![row];
        const at = WIDTH * groups[row];
        if (isNumericKind(dictionary.kind(id)))
          include(all, at, weights ? weights[row] : 1, dictionary.number(id), 0, 0);
        else all[at + COUNT] = NaN;
      }
    },
    finish: (groups) =>
      eachGroup(groups, (group) => resultAt(moments.upTo(WIDTH * groups), WIDTH * group)),
    state: (groups) => moments.upTo(WIDTH * groups).slice(0, WIDTH * groups),
    merge(state, groups, count) {
      const [all, theirs] = [moments.upTo(WIDTH * count), state as Float64Array];
      for (let i = 0, at = 0; i < groups.length; i++, at += WIDTH)
        include(
          all,
          WIDTH * groups[i],
          theirs[at + COUNT],
          theirs[at + ORIGIN],
          theirs[at + SUM],
          theirs[at + SQUARES],
        );
    },
  };
}
