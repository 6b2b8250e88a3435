/** What is said about edges: by reifiers of RDF 1.2, and by the `rdf:Statement` nodes of property graphs. */
import { Kind } from '../../rdf/kind.js';
import type { Term } from '../../rdf/term.js';
import { dropRepeats, sortRows } from '../../runtime/arrays/sort.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList } from '../../runtime/memory/buffers.js';
import type { Snapshot } from '../../store/snapshot.js';
import { KeyedLists } from '../rows/keyed-lists.js';
import { batchesOf, WHOLE } from '../rows/quad-batches.js';
import { REIFIES, STATEMENT_PARTS } from './vocabulary.js';

export type Edge = [subject: number, predicate: number, object: number];

/** Visits the quads of a predicate. `isRepeated` says that another graph has the same triple. */
export function forEachQuad(
  { tensor }: Snapshot,
  predicate: number,
  visit: (subject: number, object: number, graph: number, isRepeated: boolean) => void,
): void {
  for (const { subjects, objects, graphs } of batchesOf(tensor.slice(predicate), WHOLE)) {
    const isAsNext = (row: number) =>
      subjects[row] === subjects[row + 1] && objects[row] === objects[row + 1];
    for (let row = 0; row < graphs.length; row++)
      visit(subjects[row], objects[row], graphs[row], isAsNext(row) || isAsNext(row - 1));
  }
}

/** A property's values, by subject and graph. */
export function valuesOf(snapshot: Snapshot, property: Term | undefined): KeyedLists {
  const values = new KeyedLists(2);
  const predicate = property ? snapshot.dictionary.find(property) : 0;
  forEachQuad(snapshot, predicate, (subject, value, graph) => values.add(value, subject, graph));
  return values;
}

/** The annotations of the edges of some predicates. Each lies in a graph that asserts its edge. */
export class Annotations {
  private readonly reifiers = new KeyedLists(4);
  /** By reifier and graph, the predicates of its edges. */
  private readonly annotated = new KeyedLists(2);
  /** Subject, predicate, object, reifier and graph, sorted. */
  private readonly columns: Uint32Array[];

  constructor(snapshot: Snapshot, predicates: number[]) {
    const { dictionary, tensor } = snapshot;
    const wanted = new Set(predicates);
    const lists = Array.from({ length: 5 }, () => new IdList());
    const note = (s: number, p: number, o: number, reifier: number, graph: number) => {
      if (!wanted.has(p) || dictionary.kind(o) > Kind.Iri) return;
      if (!tensor.slice(p)?.graphsOf(s, o).includes(graph)) return;
      [s, p, o, reifier, graph].forEach((id, i) => lists[i].push(id));
    };
    forEachQuad(snapshot, dictionary.find(REIFIES), (reifier, triple, graph) => {
      const parts = dictionary.tripleTermParts(triple)?.map((part) => dictionary.find(part));
      if (parts) note(parts[0], parts[1], parts[2], reifier, graph);
    });
    const [verbs, objects] = STATEMENT_PARTS.slice(1).map((part) => valuesOf(snapshot, part));
    forEachQuad(snapshot, dictionary.find(STATEMENT_PARTS[0]), (statement, s, graph) => {
      for (const p of verbs.get(statement, graph))
        for (const o of objects.get(statement, graph)) note(s, p, o, statement, graph);
    });

    const columns = lists.map((list) => list.view());
    sortRows(columns);
    this.columns = dropRepeats(columns);
    this.forEach((edge, reifier, graph) => {
      this.reifiers.add(reifier, ...edge, graph);
      this.annotated.add(edge[1], reifier, graph);
    });
  }

  /** `isRepeated` says that the reifier annotates the same edge in another graph. */
  forEach(visit: (edge: Edge, reifier: number, graph: number, isRepeated: boolean) => void): void {
    const [s, p, o, reifiers, graphs] = this.columns;
    const isAsNext = (row: number) =>
      [reifiers, o, p, s].every((column) => column[row] === column[row + 1]);
    for (let row = 0; row < graphs.length; row++) {
      if ((row & 0x3ff) === 0) checkBudget();
      const isRepeated = isAsNext(row) || isAsNext(row - 1);
      visit([s[row], p[row], o[row]], reifiers[row], graphs[row], isRepeated);
    }
  }

  of(edge: Edge, graph: number): Uint32Array {
    return this.reifiers.get(...edge, graph);
  }

  readonly isReifier = (term: number, graph: number): boolean => this.annotated.has(term, graph);
}
