import { valueOf, type Value } from '../../rdf/value.js';
import { ranksOf } from '../../sparql/expressions/ranks.js';
import { gather, newIds } from '../../runtime/memory/buffers.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { orderByKey } from '../../runtime/arrays/sort.js';
import { evaluationIn } from '../definition/measure-values.js';
import { numberIds, type Lists } from '../rows/lists.js';

/** Items' values by codes from 1, so that whatever is slow is done once for each distinct value. */
export class Coded {
  constructor(
    readonly codes: Lists,
    /** Each code's term. The first is 0. */
    readonly terms: Uint32Array,
    readonly dictionary: Dictionary,
  ) {}

  static of({ starts, ids }: Lists, dictionary: Dictionary): Coded {
    const { numbers, distinct } = numberIds(ids, [0]);
    return new Coded({ starts, ids: numbers }, distinct, dictionary);
  }

  value(code: number): Value | undefined {
    return code === 0 ? undefined : valueOf(this.dictionary.term(this.terms[code]));
  }

  /** The same values under codes that follow the order of ORDER BY, or its reverse. */
  sorted(descending = false): Coded {
    const { codes, terms, dictionary } = this;
    const order = orderByKey(ranksOf(terms.subarray(1), evaluationIn(dictionary)));
    if (descending) order.reverse();
    const [renamed, sorted] = [newIds(terms.length), newIds(terms.length)];
    for (let i = 0; i < order.length; i++) {
      renamed[order[i] + 1] = i + 1;
      sorted[i + 1] = terms[order[i] + 1];
    }
    return new Coded({ ...codes, ids: gather(renamed, codes.ids) }, sorted, dictionary);
  }
}
