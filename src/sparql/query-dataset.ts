import type { Term } from '../rdf/term.js';
import { chargeInline, MEMBER_BYTES } from '../runtime/inline.js';
import type { Dictionary } from '../store/dictionary/dictionary.js';
import { GraphScope } from '../store/quads/graph-scope.js';
import { DEFAULT_GRAPH } from '../store/quads/slice.js';
import type { Tensor } from '../store/quads/tensor.js';
import type { DatasetClause } from './algebra/algebra.js';
import type { GraphSet } from '../store/empty-graphs.js';

/** What a query reads: a snapshot, or a transaction so far. */
export interface Readable {
  tensor: Tensor;
  dictionary: Dictionary;
  emptyGraphs: GraphSet;
}

export interface DatasetChoice {
  /** Takes the place of the query's own FROM and FROM NAMED. */
  dataset?: DatasetClause;
  /** The ids of the graphs whose merge is the default graph, whatever else is asked for. */
  defaultGraphs?: number[];
  unionDefaultGraph?: boolean;
}

/** Which of the stored graphs a query sees: https://www.w3.org/TR/sparql11-query/#specifyingDataset */
export class QueryDataset {
  readonly defaultScope: GraphScope;
  readonly namedScope = GraphScope.NAMED;
  private listed: Uint32Array | undefined;

  /** An empty graph's name may have no id yet, so names are interned in the source's dictionary. */
  constructor(
    private readonly source: Readable,
    { dataset, defaultGraphs, unionDefaultGraph }: DatasetChoice,
  ) {
    const stored = (names: Term[]) =>
      Uint32Array.from(new Set(names), (name) => source.dictionary.intern(name)).filter((graph) =>
        this.hasNamedGraph(graph),
      );
    const merged = defaultGraphs ?? (dataset && stored(dataset.defaultGraphs));
    if (merged) this.defaultScope = GraphScope.of(merged, { merged: true });
    else this.defaultScope = unionDefaultGraph ? GraphScope.UNION : GraphScope.DEFAULT;
    if (dataset) this.namedScope = GraphScope.of((this.listed = stored(dataset.namedGraphs)));
  }

  get namedGraphs(): Uint32Array {
    const { tensor, dictionary, emptyGraphs } = this.source;
    if (this.listed || emptyGraphs.size === 0) return (this.listed ??= tensor.namedGraphs);
    const filled = tensor.namedGraphs;
    chargeInline(MEMBER_BYTES * (filled.length + emptyGraphs.size));
    const empty = Uint32Array.from(emptyGraphs, (name) => dictionary.intern(name)).filter(
      (graph) => tensor.graphSize(graph) === 0,
    );
    const all = new Uint32Array(filled.length + empty.length);
    all.set(filled);
    all.set(empty, filled.length);
    return (this.listed = all);
  }

  hasNamedGraph(graph: number): boolean {
    if (graph === DEFAULT_GRAPH || !this.namedScope.has(graph)) return false;
    const { tensor, dictionary, emptyGraphs } = this.source;
    return tensor.graphSize(graph) > 0 || emptyGraphs.has(dictionary.term(graph));
  }
}
