/** A snapshot seen as nodes and edges, a batch at a time. */
import { Kind } from '../../rdf/kind.js';
import { iri, literalParts, type LiteralParts, type Term } from '../../rdf/term.js';
import { rdf } from '../../rdf/vocabulary.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList, newBuffer } from '../../runtime/memory/buffers.js';
import { GraphScope } from '../../store/quads/graph-scope.js';
import { BATCH_SIZE, matchQuads } from '../../store/match/match.js';
import { RowList } from '../../runtime/arrays/row-list.js';
import type { Snapshot } from '../../store/snapshot.js';
import { ARRAY_DELIMITER } from './keys.js';
import type { Names } from './names.js';

const TRIPLES = { subjects: true, predicates: true, objects: true };
const MOST_REMEMBERED = 1 << 16;

export interface GraphNode {
  id: string;
  labels: string[];
  /** Whatever graphs they are in, each once. A language includes its direction, as in `ar--rtl`. */
  values: (LiteralParts & { predicate: number })[];
}

export interface GraphEdge {
  source: string;
  target: string;
  type: string;
  graph: string | undefined;
}

export class GraphView {
  private readonly scope: GraphScope;
  private readonly withGraphs: boolean;
  private readonly type: number;
  private readonly remembered = new Map<number, string>();
  /** For each term, whether it is a node. */
  private isNode: Uint8Array | undefined;

  /** Without a `graph`, which may be `default`, it has all graphs, and edges say which they are in. */
  constructor(
    readonly snapshot: Snapshot,
    readonly names: Names,
    graph: Term | undefined,
  ) {
    this.withGraphs = graph === undefined;
    if (graph === undefined) this.scope = GraphScope.ALL;
    else if (graph === 'default') this.scope = GraphScope.DEFAULT;
    // An empty graph may have no id, and 0 would be the default graph.
    else this.scope = GraphScope.of([snapshot.dictionary.find(graph)].filter((id) => id !== 0));
    this.type = snapshot.dictionary.find(iri(rdf.type));
  }

  *nodes(): Generator<GraphNode[]> {
    const isNode = (this.isNode ??= this.markNodes());
    const batch = new IdList();
    for (let id = 1; id < isNode.length; id++) {
      if (isNode[id]) batch.push(id);
      if (batch.length < BATCH_SIZE && id + 1 < isNode.length) continue;
      if (batch.length > 0) yield this.describe(batch.view());
      batch.length = 0;
    }
  }

  *edges(): Generator<GraphEdge[]> {
    for (const { size, subjects, predicates, objects, graphs } of this.quads(this.withGraphs)) {
      const edges: GraphEdge[] = [];
      for (let row = 0; row < size; row++) {
        if (!this.isEdge(predicates[row], objects[row])) continue;
        edges.push({
          source: this.nameOf(subjects[row]),
          target: this.nameOf(objects[row]),
          type: this.commonName(predicates[row]),
          graph: this.withGraphs && graphs[row] ? this.commonName(graphs[row]) : undefined,
        });
      }
      yield edges;
    }
  }

  private *quads(graphs: boolean, subjects?: Uint32Array) {
    const probes = { size: subjects?.length ?? 1, subjects };
    for (const quads of matchQuads(this.snapshot.tensor, probes, this.scope, {
      ...TRIPLES,
      graphs,
    })) {
      checkBudget();
      yield quads;
    }
  }

  private markNodes(): Uint8Array {
    const isNode = new Uint8Array(newBuffer(this.snapshot.dictionary.firstOverlayId, false));
    for (const { size, subjects, predicates, objects } of this.quads(false)) {
      for (let row = 0; row < size; row++) {
        isNode[subjects[row]] = 1;
        if (this.isEdge(predicates[row], objects[row])) isNode[objects[row]] = 1;
      }
    }
    return isNode;
  }

  private describe(ids: Uint32Array): GraphNode[] {
    const triples = new RowList();
    for (const { size, subjects, predicates, objects } of this.quads(false, ids)) {
      for (let row = 0; row < size; row++) {
        if (this.isEdge(predicates[row], objects[row])) continue;
        triples.push(subjects[row], predicates[row], objects[row]);
      }
    }
    const [subjects, predicates, objects] = triples.distinct();

    const { dictionary } = this.snapshot;
    let row = 0;
    return Array.from(ids, (id) => {
      const node: GraphNode = { id: this.nameOf(id), labels: [], values: [] };
      for (; row < subjects.length && subjects[row] === id; row++) {
        if ((row & 0xfff) === 0) checkBudget();
        const object = objects[row];
        if (dictionary.kind(object) <= Kind.Iri) node.labels.push(this.commonName(object));
        else {
          const { lexical, language, datatype, direction } = literalParts(dictionary.term(object));
          const tag = direction ? `${language}--${direction}` : language;
          node.values.push({ predicate: predicates[row], lexical, language: tag, datatype });
        }
      }
      return node;
    });
  }

  /** Labels are listed with a delimiter that has no escape, so a type that holds it stays an edge. */
  private isEdge(predicate: number, object: number): boolean {
    if (this.snapshot.dictionary.kind(object) > Kind.Iri) return false;
    return predicate !== this.type || this.commonName(object).includes(ARRAY_DELIMITER);
  }

  private nameOf(id: number): string {
    return this.names.nameOf(this.snapshot.dictionary.term(id));
  }

  /** For the terms that come again and again. */
  private commonName(id: number): string {
    if (this.remembered.size === MOST_REMEMBERED) this.remembered.clear();
    let name = this.remembered.get(id);
    if (name === undefined) this.remembered.set(id, (name = this.nameOf(id)));
    return name;
  }
}
