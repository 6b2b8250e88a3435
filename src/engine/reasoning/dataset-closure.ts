import { batchesOf, WHOLE } from '../../olap/rows/quad-batches.js';
import type { Term } from '../../rdf/term.js';
import { Closure } from '../../reasoning/closure/closure.js';
import type { Quad } from '../../reasoning/closure/relation.js';
import { changeAsserted } from '../../reasoning/closure/retraction.js';
import { Mark } from '../../reasoning/rules/rule.js';
import { ruleSetOf } from '../../reasoning/rules/rule-sets.js';
import { parseRules } from '../../reasoning/rules/user-rules.js';
import { checkBudget } from '../../runtime/budget.js';
import { FragmentBuilder, NOWHERE, type Fragment } from '../../store/change/fragment.js';
import type { QuadChange } from '../../store/delta/delta-writer.js';
import { ADD, REMOVE } from '../../store/delta/delta.js';
import type { Dictionary } from '../../store/dictionary/dictionary.js';
import { DEFAULT_GRAPH, type Slice } from '../../store/quads/slice.js';
import type { Snapshot } from '../../store/snapshot.js';
import { contextOfGraph, graphOfContext, GraphOrder, MERGED } from './graph-order.js';
import type { ClosureRequest } from './options.js';

/** A change that concerns more facts than this is not followed: the dataset is closed anew. */
const MOST_CHANGED = 100_000;

/** The closure of a dataset's graphs, as a worker keeps it. Its ids are its own once changes bring new terms. */
export class DatasetClosure {
  readonly dictionary: Dictionary;
  readonly order: GraphOrder;
  readonly closure: Closure;
  private readonly merged: Set<number> | undefined;
  /** The rows that changes have left deleted, at most. */
  private garbage = 0;

  /** `snapshot` has no delta. */
  constructor(
    snapshot: Snapshot,
    readonly request: ClosureRequest,
  ) {
    const { regime, rules = [], merged } = request;
    this.dictionary = snapshot.dictionary.fork();
    this.order = new GraphOrder(this.dictionary, request);
    if (Array.isArray(merged)) this.merged = new Set(merged.map((name) => this.graphOf(name)));
    const ruleSet = ruleSetOf(regime ? [regime] : [], parseRules(rules));
    this.closure = new Closure(this.dictionary, this.order, ruleSet);
    const { tensor } = snapshot;
    for (let i = 0; i < tensor.predicates.length; i++) this.load(tensor.temporarySliceAt(i));
    this.closure.close();
  }

  get bytes(): number {
    let bytes = 0;
    for (const relation of this.closure.facts.relations.values()) bytes += relation.bytes;
    return bytes;
  }

  graphOf(name: Term = 'default'): number {
    return name === 'default' ? DEFAULT_GRAPH : this.dictionary.intern(name);
  }

  isMerged(graph: number): boolean {
    return this.merged?.has(graph) ?? this.request.merged === 'union';
  }

  /** What makes the graphs show the closure. A merge takes the place of the default graph, asserted triples and all. */
  fragment(): Fragment {
    const builder = new FragmentBuilder(this.dictionary);
    const { merged, hasGraphs } = this.request;
    if (merged && hasGraphs) builder.move(DEFAULT_GRAPH, NOWHERE);
    this.closure.forEachTriple(merged ? 0 : Mark.Asserted, ({ words, marks, predicate }, row) => {
      const context = words[4 * row + 2];
      const graph = this.shownIn(context);
      if (graph === undefined || (context !== MERGED && marks[row] & Mark.Asserted)) return;
      builder.added.push(words[4 * row], predicate, words[4 * row + 1], graph);
    });
    return builder.finish();
  }

  /** Follows changes of the dataset, and gives those of the graphs that show it. Undefined if closing anew is better. */
  change(quads: QuadChange[]): QuadChange[] | undefined {
    const { dictionary, closure } = this;
    const gains = new Map<string, [Quad, number]>();
    for (const [kind, subject, predicate, object, name] of quads) {
      checkBudget();
      const [s, p, o] = [subject, predicate, object].map((term) => dictionary.intern(term));
      const graph = this.graphOf(name);
      const contexts = this.request.hasGraphs ? [contextOfGraph(graph)] : [];
      for (const context of this.isMerged(graph) ? [...contexts, MERGED] : contexts) {
        const quad: Quad = [s, p, o, context];
        gains.set(quad.join(), [
          quad,
          (gains.get(quad.join())?.[1] ?? 0) + (kind === ADD ? 1 : -1),
        ]);
      }
    }
    const effective = [...gains.values()].filter(([, gain]) => gain !== 0);
    const difference = changeAsserted(closure, effective, MOST_CHANGED);
    if (!difference || this.isWorn(difference.removed.length + effective.length)) return undefined;
    return [...this.changes(REMOVE, difference.removed), ...this.changes(ADD, difference.added)];
  }

  /** Deleted rows are never reused, so a closure that is mostly those is made anew. */
  private isWorn(more: number): boolean {
    if ((this.garbage += more) < MOST_CHANGED) return false;
    let rows = 0;
    for (const { size } of this.closure.facts.relations.values()) rows += size;
    return 2 * this.garbage > rows;
  }

  private changes(kind: number, quads: Quad[]): QuadChange[] {
    return quads.flatMap(([subject, predicate, object, context]) => {
      const graph = this.shownIn(context);
      if (graph === undefined) return [];
      const ids = [subject, predicate, object, ...(graph === DEFAULT_GRAPH ? [] : [graph])];
      return [[kind, ...this.dictionary.terms(ids)] as QuadChange];
    });
  }

  private shownIn(context: number): number | undefined {
    if (context === MERGED) return DEFAULT_GRAPH;
    const graph = graphOfContext(context);
    return graph === DEFAULT_GRAPH && this.request.merged ? undefined : graph;
  }

  private load(slice: Slice): void {
    const { merged, hasGraphs } = this.request;
    const relation = this.closure.growing(slice.predicate);
    if (hasGraphs) relation.reserve(slice.size);
    for (const { subjects, objects, graphs } of batchesOf(slice, WHOLE)) {
      for (let i = 0; hasGraphs && i < subjects.length; i++)
        relation.append(subjects[i], objects[i], contextOfGraph(graphs[i]), Mark.Asserted, 1);
      // The quads of one triple are adjacent.
      for (let i = 0, last = -1; merged && i < subjects.length; i++) {
        if (!this.isMerged(graphs[i])) continue;
        if (last >= 0 && subjects[last] === subjects[i] && objects[last] === objects[i])
          relation.words[4 * relation.size - 1]++;
        else relation.append(subjects[i], objects[i], MERGED, Mark.Asserted, 1);
        last = i;
      }
    }
  }
}
