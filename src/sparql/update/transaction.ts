import { thresholds } from '../../runtime/thresholds.js';
import type { Term } from '../../rdf/term.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList } from '../../runtime/memory/buffers.js';
import { applyFragments } from '../../store/change/apply.js';
import { FragmentBuilder, NOWHERE } from '../../store/change/fragment.js';
import { ADD, CHANGE_WORDS, REMOVE } from '../../store/delta/delta.js';
import { fold } from '../../store/delta/fold.js';
import { MOST_DELTA_TEXT, type Change } from '../../store/delta/delta-writer.js';
import { Dictionary } from '../../store/dictionary/dictionary.js';
import { GraphScope } from '../../store/quads/graph-scope.js';
import { matchQuads } from '../../store/match/match.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import { Snapshot, type SnapshotData } from '../../store/snapshot.js';
import { dropRepeats, sortRows } from '../../runtime/arrays/sort.js';
import type { Tensor } from '../../store/quads/tensor.js';
import type { Readable } from '../query-dataset.js';
import { Quads } from './quads.js';
import { EditedGraphs } from '../../store/empty-graphs.js';

/** The quads that its operations added and removed, and what to commit: a change or a whole snapshot. */
export type Outcome = { added: number; removed: number } & (
  { change: Change | undefined } | { snapshot: SnapshotData }
);

/** What a small load brings besides quads. */
export type LoadNotes = Pick<Change, 'documents' | 'addPrefixes'>;

/**
 * The fixed cost of a fold, in stored quads. Each change that an operation has to read past costs
 * about as much as one of those.
 */
const LEAST_FOLD_COST = 1 << 19;

/** The state that an update works on. Nothing outside sees it until its outcome is committed. */
export class Transaction implements Readable {
  tensor: Tensor;
  dictionary: Dictionary;
  readonly emptyGraphs: EditedGraphs;
  private base: Snapshot;
  private changes = new IdList();
  /** The changes that lay over `base`, summed over the operations since it was made. */
  private carried = 0;
  private readonly counts = { added: 0, removed: 0 };

  constructor(
    private readonly start: Snapshot,
    private readonly mostDeltaQuads = thresholds.deltaQuads,
  ) {
    this.base = start;
    this.tensor = start.tensor;
    this.dictionary = start.dictionary.fork();
    this.emptyGraphs = new EditedGraphs(start.emptyGraphs);
  }

  /** Each operation takes longer the more has changed before it, so now and then that is folded. */
  beginOperation(): void {
    this.carried += this.changes.length / CHANGE_WORDS;
    if (this.carried > LEAST_FOLD_COST + this.tensor.size) this.rebase(this.folded());
  }

  /** `name` is an IRI or the word `default`. */
  graphId(name: Term): number {
    return name === 'default' ? DEFAULT_GRAPH : this.dictionary.intern(name);
  }

  hasGraph(name: Term): boolean {
    return (
      name === 'default' ||
      this.emptyGraphs.has(name) ||
      this.tensor.graphSize(this.graphId(name)) > 0
    );
  }

  /** Whether the graph is to exist if it has no quads now. */
  keepEmpty(name: Term, exists: boolean): void {
    if (!exists) this.emptyGraphs.delete(name);
    else if (!this.hasGraph(name)) this.emptyGraphs.add(name);
  }

  add(quads: Quads): void {
    this.counts.added += this.apply(ADD, quads);
    if (this.emptyGraphs.size === 0) return;
    for (const graph of new Set(quads.columns[3].view()))
      if (graph !== DEFAULT_GRAPH) this.emptyGraphs.delete(this.dictionary.term(graph));
  }

  remove(quads: Quads): void {
    this.counts.removed += this.apply(REMOVE, quads);
  }

  /** Empties the graphs. */
  clear(graphs: number[]): void {
    if (
      graphs.reduce((size, graph) => size + this.tensor.graphSize(graph), 0) <= this.mostDeltaQuads
    ) {
      return this.remove(this.quadsOf(graphs));
    }
    this.rebuild(graphs.map((graph) => [graph, NOWHERE]));
  }

  /** Adds the triples of one graph to another. */
  copy(source: number, target: number): void {
    if (this.tensor.graphSize(source) > this.mostDeltaQuads) {
      if (target !== DEFAULT_GRAPH) this.emptyGraphs.delete(this.dictionary.term(target));
      return this.rebuild([
        [source, source],
        [source, target],
      ]);
    }
    const quads = this.quadsOf([source]);
    quads.columns[3].ids.fill(target);
    this.add(quads);
  }

  finish(notes: LoadNotes = {}): Outcome {
    const { counts, start } = this;
    const quads = this.base === start ? this.spelledOut() : undefined;
    if (!quads) {
      const folded = this.folded();
      const { documents = folded.documents, addPrefixes } = notes;
      const prefixes = { ...folded.prefixes, ...addPrefixes };
      return { ...counts, snapshot: { ...folded, documents, prefixes } };
    }
    const { added, removed } = this.emptyGraphs;
    const change: Change = { quads, ...notes };
    if (added.size > 0) change.addEmptyGraphs = [...added];
    if (removed.size > 0) change.removeEmptyGraphs = [...removed];
    const isNews = quads.length + added.size + removed.size > 0 || notes.addPrefixes;
    return { ...counts, change: isNews ? change : undefined };
  }

  /** The changes as terms, unless they are too many or too long for the delta. */
  private spelledOut(): Change['quads'] | undefined {
    if (this.changes.length > this.mostDeltaQuads * CHANGE_WORDS) return undefined;
    const quads: Change['quads'] = [];
    let text = 0;
    for (const names of [this.emptyGraphs.added, this.emptyGraphs.removed])
      for (const name of names) text += name.length;
    if (text > MOST_DELTA_TEXT) return undefined;
    for (let at = 0; at < this.changes.length; at += CHANGE_WORDS) {
      const [kind, ...ids] = this.changes.ids.subarray(at, at + CHANGE_WORDS);
      const terms = ids.filter((id) => id !== DEFAULT_GRAPH).map((id) => this.dictionary.term(id));
      for (const term of terms) text += term.length;
      if (text > MOST_DELTA_TEXT) return undefined;
      quads.push([kind, ...terms] as Change['quads'][number]);
    }
    return quads;
  }

  /** Counts the quads for which it makes a difference. */
  private apply(kind: number, quads: Quads): number {
    const columns = quads.columns.map((list) => list.view());
    sortRows(columns);
    const [subjects, predicates, objects, graphs] = dropRepeats(columns);
    const { changes, tensor } = this;
    const first = changes.length;
    for (let row = 0; row < subjects.length; row++) {
      if ((row & 0xfff) === 0) checkBudget();
      if (tensor.has(subjects[row], predicates[row], objects[row], graphs[row]) === (kind === ADD))
        continue;
      for (const word of [kind, subjects[row], predicates[row], objects[row], graphs[row]])
        changes.push(word);
    }
    if (changes.length > first) this.tensor = tensor.with(changes.view().subarray(first));
    return (changes.length - first) / CHANGE_WORDS;
  }

  private quadsOf(graphs: number[]): Quads {
    const quads = new Quads();
    const filled = Uint32Array.from(graphs).filter((graph) => this.tensor.graphSize(graph) > 0);
    if (filled.length === 0) return quads;
    const wanted = { subjects: true, predicates: true, objects: true, graphs: true };
    const [probes, scope] =
      filled.length === 1
        ? [{ size: 1, graphs: filled }, GraphScope.ALL]
        : [{ size: 1 }, GraphScope.of(filled)];
    for (const found of matchQuads(this.tensor, probes, scope, wanted)) {
      quads.append([found.subjects, found.predicates, found.objects, found.graphs]);
    }
    return quads;
  }

  private rebuild(moves: [number, number][]): void {
    const folded = new Snapshot(this.folded());
    const builder = new FragmentBuilder(folded.dictionary.fork());
    for (const [graph, target] of moves) builder.move(graph, target);
    const { snapshot, added, removed } = applyFragments(folded, [builder.finish()]);
    this.counts.added += added;
    this.counts.removed += removed;
    this.rebase(snapshot);
  }

  private rebase(snapshot: SnapshotData): void {
    this.base = new Snapshot(snapshot);
    this.tensor = this.base.tensor;
    this.dictionary = this.base.dictionary.fork();
    this.changes = new IdList();
    this.carried = 0;
  }

  private folded(): SnapshotData {
    const { tensor, emptyGraphs } = this;
    const dictionary = new Dictionary([...this.dictionary.layers, this.dictionary.overlay]);
    const snapshot = fold({ data: this.base.data, dictionary, tensor, emptyGraphs });
    // Terms that were made on the way and never stored are as unused as those of removed quads.
    return { ...snapshot, removedQuads: snapshot.removedQuads + this.dictionary.overlay.count };
  }
}
