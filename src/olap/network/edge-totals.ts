/** The edges that a step leaves, each with one annotation for all that became it. */
import { Kind } from '../../rdf/kind.js';
import { tripleTerm } from '../../rdf/term.js';
import { TupleIndex } from '../../runtime/arrays/tuple-index.js';
import { checkBudget } from '../../runtime/budget.js';
import { newIds } from '../../runtime/memory/buffers.js';
import type { FragmentBuilder } from '../../store/change/fragment.js';
import { DEFAULT_GRAPH } from '../../store/quads/slice.js';
import { factTest } from '../cube/merge/facts-in-cells.js';
import { IriGenerator } from '../generated-iris.js';
import { predicateSizes } from '../graph/aggregates/checks.js';
import type { Work } from '../operator.js';
import { forEachQuad, type Annotations, type Edge } from './annotations.js';
import { edgeAggregates, type GivenAggregates } from './edge-aggregates.js';
import { EdgeResults, type Source } from './edge-results.js';
import type { Homes } from './homes.js';
import { REIFIES } from './vocabulary.js';

/** Gives a function that adds a reifier to `home`. Its IRI follows from the module too, so that no merge makes two one. */
export function reifierMaker({ dictionary, added }: FragmentBuilder) {
  const generator = new IriGenerator(dictionary, 'edge');
  const reifies = dictionary.intern(REIFIES);
  return (edge: Edge, module: number, home = module): number => {
    for (const id of module === DEFAULT_GRAPH ? edge : [...edge, module]) generator.add(id);
    const reifier = generator.intern();
    const [s, p, o] = dictionary.terms(edge);
    added.push(reifier, reifies, dictionary.intern(tripleTerm(s, p, o)), home);
    return reifier;
  };
}

/** The edges that take the place of one. */
type Rewrite = (edge: Edge, graph: number) => Edge[];

export class EdgeTotals {
  private readonly edges = new TupleIndex(4);
  private readonly key = Array.from({ length: 4 }, () => newIds(1));
  private readonly results: EdgeResults[];
  private readonly isFact: (subject: number) => boolean;

  constructor(
    given: GivenAggregates,
    private readonly homes: Homes,
    private readonly work: Work,
  ) {
    const aggregates = edgeAggregates(given, predicateSizes(work.snapshot), work.warn);
    this.results = aggregates.map((aggregate) => new EdgeResults(aggregate, work));
    this.isFact = factTest(work.snapshot);
  }

  /** `isRepeated` says that other graphs have the individual too. */
  addIndividual(edge: Edge, node: number, graph: number, isRepeated: boolean): void {
    this.add([edge], { node, graph, identity: this.identify([node, ...edge], graph, isRepeated) });
  }

  /** Each annotation is an edge of its own. Triples whose subject `goes` are no edges. */
  addEdges(
    predicates: number[],
    annotations: Annotations,
    goes: (subject: number, graph: number) => boolean,
    rewrite: Rewrite = (edge) => [edge],
  ): void {
    const { snapshot } = this.work;
    annotations.forEach((edge, node, graph, isRepeated) => {
      const { length } = this.homes(graph);
      if (length === 0 || goes(edge[0], graph)) return;
      const identity = isRepeated || length > 1 ? this.name([node, ...edge]) : undefined;
      this.add(rewrite(edge, graph), { node, graph, identity });
    });
    for (const predicate of predicates) {
      forEachQuad(snapshot, predicate, (subject, object, graph, isRepeated) => {
        if (snapshot.dictionary.kind(object) > Kind.Iri || this.homes(graph).length === 0) return;
        const edge: Edge = [subject, predicate, object];
        if (goes(subject, graph) || annotations.of(edge, graph).length > 0) return;
        const identity = this.identify(edge, graph, isRepeated);
        this.add(rewrite(edge, graph), { node: 0, graph, identity });
      });
    }
  }

  /** Adds the annotations, but not the edges. */
  write(): void {
    const [s, p, o, graphs] = [0, 1, 2, 3].map((i) => this.edges.column(i));
    const reify = reifierMaker(this.work.builder);
    const reifiers = graphs.map((graph, i) => {
      checkBudget();
      return reify([s[i], p[i], o[i]], graph);
    });
    for (const results of this.results) results.write(reifiers, graphs);
  }

  private add(edges: Edge[], source: Source): void {
    const { key } = this;
    for (const home of this.homes(source.graph)) {
      key[3][0] = home;
      for (const edge of edges) {
        checkBudget();
        [key[0][0], key[1][0], key[2][0]] = edge;
        const number = this.edges.addRow(key, 0);
        for (const results of this.results) results.add(number, source);
      }
    }
  }

  /** A defined cube's fact is the same in all its cells. Anything else is its cell's own. */
  private identify(terms: number[], graph: number, isRepeated: boolean): string | undefined {
    const isSpread = this.homes(graph).length > 1;
    if (!isSpread && !isRepeated) return undefined;
    if (this.isFact(terms[0])) return this.name(terms);
    return isSpread ? this.name([...terms, graph]) : undefined;
  }

  private name(terms: number[]): string {
    return this.work.builder.dictionary.terms(terms).join(' ');
  }
}
