/** One aggregate over all new edges: what goes into it, and the results and states that come of that. */
import type { Term } from '../../rdf/term.js';
import { sortRows } from '../../runtime/arrays/sort.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList } from '../../runtime/memory/buffers.js';
import { droppedResults } from '../graph/aggregates/messages.js';
import { digest, readPartial, writePartial } from '../graph/aggregates/stored-partials.js';
import { Aggregator } from '../graph/aggregator.js';
import { canCombine, combinePartials, resultOf, type PartialResult } from '../graph/partials.js';
import type { Work } from '../operator.js';
import type { KeyedLists } from '../rows/keyed-lists.js';
import { valuesOf } from './annotations.js';
import { OWN, type EdgeAggregate } from './edge-aggregates.js';
import { UNUSED_EDGE_AGGREGATE } from './messages.js';

/** What becomes an edge: an individual, an annotation, or an edge that has none. */
export interface Source {
  /** Has the values and states in `graph`. 0 for an edge without annotation. */
  node: number;
  graph: number;
  /** Names it, if it counts in other modules too. */
  identity?: string;
}

export const stateTerm = (partial: PartialResult, origin = OWN): Term =>
  writePartial({ ...partial, origin, left: 0 });

export class EdgeResults {
  /** A row is an edge, the state that other modules have too or 0, an earlier state or 0, and a value or 0. */
  private readonly rows = Array.from({ length: 4 }, () => new IdList());
  private readonly aggregator: Aggregator;
  private readonly values: KeyedLists;
  private readonly states: KeyedLists;
  private readonly property: number;

  constructor(
    private readonly aggregate: EdgeAggregate,
    private readonly work: Work,
  ) {
    const { snapshot, builder } = work;
    this.aggregator = new Aggregator(builder.dictionary, aggregate.function);
    this.values = valuesOf(snapshot, aggregate.property);
    this.states = valuesOf(snapshot, aggregate.states);
    this.property = aggregate.property ? snapshot.dictionary.find(aggregate.property) : 0;
  }

  add(edge: number, { node, graph, identity }: Source): void {
    const { aggregate, aggregator } = this;
    const { dictionary } = this.work.builder;
    const share = (partial: PartialResult, name: string) =>
      dictionary.intern(stateTerm(partial, digest(name)));
    const states = this.states.get(node, graph);
    for (const state of states) {
      const text = dictionary.term(state);
      if (!text.startsWith(`"${OWN} `)) this.push(edge, state, state, 0);
      else this.push(edge, identity ? share(this.read(state), identity) : 0, state, 0);
    }
    if (states.length > 0) return;
    if (!aggregate.property)
      return this.push(edge, identity ? share({ count: 1 }, identity) : 0, 0, 0);
    for (const value of this.values.get(node, graph)) {
      aggregator.check(node, this.property, value);
      const name = identity && `${identity} ${dictionary.term(value)}`;
      this.push(edge, name ? share(aggregator.partial(Uint32Array.of(value)), name) : 0, 0, value);
    }
  }

  /** `reifiers` and `graphs` are by edge. */
  write(reifiers: Uint32Array, graphs: Uint32Array): void {
    const { aggregate, work } = this;
    const { added, dictionary } = work.builder;
    const columns = this.rows.map((list) => list.view());
    sortRows(columns);
    const [edges] = columns;
    const [result, states] = [aggregate.result, aggregate.states].map((one) =>
      dictionary.intern(one),
    );
    let [dropped, example] = [0, 0];
    for (let from = 0, to = 1; from < edges.length; from = to++) {
      checkBudget();
      while (to < edges.length && edges[to] === edges[from]) to++;
      const [reifier, graph] = [reifiers[edges[from]], graphs[edges[from]]];
      const keep = (state: number) => added.push(reifier, states, state, graph);
      const value = this.combine(columns, from, to, keep);
      if (value !== 0) added.push(reifier, result, value, graph);
      else if (!canCombine(aggregate.function)) [dropped, example] = [dropped + 1, reifier];
    }
    if (dropped > 0)
      work.warn({
        ...droppedResults(aggregate),
        count: dropped,
        example: dictionary.term(example),
      });
    if (aggregate.isGiven && edges.length === 0)
      work.warn({ ...UNUSED_EDGE_AGGREGATE, count: 1, example: aggregate.property! });
  }

  /** The result of one edge's rows, or 0. */
  private combine(
    [, shared, earlier, values]: Uint32Array[],
    from: number,
    to: number,
    keep: (state: number) => void,
  ): number {
    const { aggregator } = this;
    const name = this.aggregate.function;
    // The edge's own values come first, then its own states, then what it shares.
    let row = from;
    while (row < to && shared[row] === 0 && earlier[row] === 0) row++;
    const own = row > from ? [aggregator.partial(values.subarray(from, row))] : [];
    for (; row < to && shared[row] === 0; row++) own.push(this.read(earlier[row]));
    const all = own.length > 1 ? [combinePartials(name, own)] : own;
    if (all.length > 0) keep(this.work.builder.dictionary.intern(stateTerm(all[0])));
    const isNew = (at: number) => at === from || shared[at] === 0 || shared[at] !== shared[at - 1];
    for (; row < to; row++) {
      if (!isNew(row)) continue;
      keep(shared[row]);
      all.push(this.read(shared[row]));
    }
    if (canCombine(name))
      return aggregator.intern(
        resultOf(name, all.length > 1 ? combinePartials(name, all) : all[0]),
      );
    if (earlier.subarray(from, to).some((state) => state !== 0)) return 0;
    const once = values.subarray(from, to).filter((_, i) => isNew(from + i));
    return aggregator.apply(once, 0, once.length);
  }

  private read(state: number): PartialResult {
    return readPartial(this.aggregate.function, this.work.builder.dictionary.term(state));
  }

  private push(...row: [edge: number, shared: number, earlier: number, value: number]): void {
    for (let i = 0; i < row.length; i++) this.rows[i].push(row[i]);
  }
}
