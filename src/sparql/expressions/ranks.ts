/**
 * Sorts distinct terms by radix, on words that are cut from what the dictionary holds: first the
 * kind, then a number's double or the bytes of a text. Only what those leave tied is compared.
 */
import { isNumericKind, Kind } from '../../rdf/kind.js';
import { checkBudget } from '../../runtime/budget.js';
import { gather, mapIds, scratchIds, sequence } from '../../runtime/memory/buffers.js';
import { orderByKey } from '../../runtime/arrays/sort.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { UNDECIDED } from '../../store/dictionary/text-order.js';
import { orderValues } from '../functions/compare.js';
import type { Evaluation } from './evaluation.js';
import { TermOrder } from './term-order.js';

const FEW_TERMS = 12;
const DOUBLE = new DataView(new ArrayBuffer(8));

/** Terms `[from, to)` of the order so far, which agree in their kind and their first `known` bytes. */
type Tie = [from: number, to: number, kind: number, known: number];

/** Each row's place among the column's terms. Those that are equal in value get the same. */
export function ranksOf(column: Uint32Array, evaluation: Evaluation): Uint32Array {
  const distinct = new TupleIndex();
  const numbers = distinct.addAll([column], column.length);
  return gather(new Ranking(distinct.column(), evaluation).ranks(), numbers);
}

class Ranking {
  private readonly terms: TermOrder;
  private readonly order: Uint32Array;
  /** 1 at each place of `order` whose term is greater than the one before. */
  private readonly rises: Uint32Array;

  constructor(
    private readonly ids: Uint32Array,
    private readonly evaluation: Evaluation,
  ) {
    this.terms = new TermOrder(evaluation);
    this.order = sequence(ids.length);
    this.rises = scratchIds(ids.length);
  }

  ranks(): Uint32Array {
    const { ids, order, rises } = this;
    const { dictionary } = this.evaluation;
    const tied: Tie[] = [];
    const kinds = mapIds(ids, (id) => {
      const kind = dictionary.kind(id);
      return isNumericKind(kind) ? Kind.Integer : kind;
    });
    this.divide(0, kinds, (from, to, kind) => tied.push([from, to, kind, 0]));
    for (let tie; (tie = tied.pop());) {
      checkBudget();
      const [from, to, kind, known] = tie;
      const own = gather(ids, order.subarray(from, to));
      const next = own.length > FEW_TERMS ? this.nextWords(own, kind, known) : undefined;
      if (next)
        this.divide(from, next.words, (from, to) => tied.push([from, to, kind, next.known]));
      else this.compareAll(from, own, kind);
    }
    const ranks = scratchIds(ids.length);
    for (let i = 0, rank = 0; i < ids.length; i++) ranks[order[i]] = rank += rises[i];
    return ranks;
  }

  private nextWords(ids: Uint32Array, kind: number, known: number) {
    const { terms } = this;
    const { dictionary } = this.evaluation;
    if (isNumericKind(kind)) {
      if (known === 8) return undefined;
      return {
        words: mapIds(ids, (id) => wordOfDouble(dictionary.number(id), known)),
        known: known + 4,
      };
    }
    if (kind > Kind.LangString) return undefined;
    dictionary.fetchTexts(ids);
    const common = terms.texts.commonLength(ids, kind as Kind, known);
    const words = mapIds(ids, (id) => terms.texts.wordAt(id, kind as Kind, common));
    const isStuck = words.includes(UNDECIDED) || words.every((word) => word === 0);
    return isStuck ? undefined : { words, known: common + 4 };
  }

  /** Sorts the terms from `start` on by their words, and reports each range that stays tied. */
  private divide(
    start: number,
    words: Uint32Array,
    onTie: (from: number, to: number, word: number) => void,
  ) {
    const sorted = orderByKey(words);
    this.order.set(gather(this.order.subarray(start), sorted), start);
    for (let from = 0, to = 1; from < sorted.length; from = to++) {
      const word = words[sorted[from]];
      while (to < sorted.length && words[sorted[to]] === word) to++;
      if (from > 0) this.rises[start + from] = 1;
      if (to - from > 1) onTie(start + from, start + to, word);
    }
  }

  private compareAll(start: number, ids: Uint32Array, kind: number): void {
    const { terms, evaluation } = this;
    // Such terms are compared by value, and the cache of values may hold too few.
    const values =
      kind > Kind.LangString &&
      !isNumericKind(kind) &&
      Array.from(ids, (id) => evaluation.values.of(id));
    let comparisons = 0;
    const compare = (a: number, b: number) => {
      if ((++comparisons & 0xfff) === 0) checkBudget();
      return values ? orderValues(values[a], values[b]) : terms.order(ids[a], ids[b]);
    };
    const sorted = Array.from(ids.keys()).sort(compare);
    const before = Array.from(this.order.subarray(start, start + ids.length));
    for (let i = 0; i < sorted.length; i++) {
      this.order[start + i] = before[sorted[i]];
      if (i > 0 && compare(sorted[i - 1], sorted[i]) !== 0) this.rises[start + i] = 1;
    }
  }
}

/** Half of a double, changed so that words sort as numbers do, with NaN first. */
function wordOfDouble(number: number, offset: number): number {
  if (Number.isNaN(number)) return 0;
  DOUBLE.setFloat64(0, number + 0);
  const word = DOUBLE.getInt32(offset);
  return (number < 0 ? ~word : offset === 0 ? word | 0x80000000 : word) >>> 0;
}
