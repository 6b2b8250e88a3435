/** A snapshot seen as nodes and edges, a batch at a time. */
import { isLiteralKind, Kind } from '../../../rdf/kind.js';
import { iri, literalParts, type LiteralParts, type Term } from '../../../rdf/term.js';
import { rdf } from '../../../rdf/vocabulary.js';
import { checkBudget } from '../../../runtime/budget.js';
import { IdList, newBuffer } from '../../../runtime/memory/buffers.js';
import { GraphScope } from '../../../store/quads/graph-scope.js';
import { BATCH_SIZE, matchQuads } from '../../../store/match/match.js';
import { ABSENT, TupleIndex } from '../../../runtime/arrays/tuple-index.js';
import { RowList } from '../../../runtime/arrays/row-list.js';
import type { Snapshot } from '../../../store/snapshot.js';
import { EdgeAnnotations } from './edge-annotations.js';
import { ARRAY_DELIMITER } from '../keys.js';
import type { Names } from '../names.js';

const TRIPLES = { subjects: true, predicates: true, objects: true };
const MOST_REMEMBERED = 1 << 16;

/** A language includes its direction, as in `ar--rtl`. */
export type PropertyValue = LiteralParts & { predicate: number };

export interface GraphNode {
  id: string;
  labels: string[];
  /** Whatever graphs they are in, each once. */
  values: PropertyValue[];
}

export interface GraphEdge {
  source: string;
  target: string;
  type: string;
  graph: string | undefined;
  /** Those of its annotation. */
  values: PropertyValue[];
}

const NO_VALUES: PropertyValue[] = [];

export class GraphView {
  private readonly scope: GraphScope;
  private readonly withGraphs: boolean;
  private readonly type: number;
  private readonly annotations: EdgeAnnotations;
  private readonly remembered = new Map<number, string>();
  /** For each term, whether it is a node. */
  private isNode: Uint8Array | undefined;

  /** Without a `graph`, which may be `default`, it has all graphs, and edges say which they are in. `title` names the format. */
  constructor(
    readonly snapshot: Snapshot,
    readonly names: Names,
    graph: Term | undefined,
    title: string,
  ) {
    this.withGraphs = graph === undefined;
    if (graph === undefined) this.scope = GraphScope.ALL;
    else if (graph === 'default') this.scope = GraphScope.DEFAULT;
    // An empty graph may have no id, and 0 would be the default graph.
    else this.scope = GraphScope.of([snapshot.dictionary.find(graph)].filter((id) => id !== 0));
    this.type = snapshot.dictionary.find(iri(rdf.type));
    const source = { snapshot, quads: () => this.quads(true), isEdge: this.isEdge.bind(this) };
    this.annotations = new EdgeAnnotations(source, title);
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
    for (const { size, subjects, predicates, objects, graphs } of this.quads(true)) {
      const quads = [subjects, predicates, objects, graphs];
      const edges: GraphEdge[] = [];
      for (let row = 0; row < size; row++) {
        if (this.isEdge(predicates[row], objects[row]) && !this.annotations.annotates(quads, row))
          edges.push(this.edgeAt(quads, row, NO_VALUES));
      }
      yield edges;
    }
    yield* this.annotatedEdges();
  }

  /** One for each annotation. */
  *annotatedEdges(): Generator<GraphEdge[]> {
    const all = this.annotations.columns;
    for (let from = 0; from < all[0].length; from += BATCH_SIZE) {
      const columns = all.map((column) => column.subarray(from, from + BATCH_SIZE));
      const valuesOf = this.literalsOf(columns[4], columns[3]);
      yield Array.from(columns[4], (_, row) => this.edgeAt(columns, row, valuesOf[row]));
    }
  }

  private edgeAt(quads: Uint32Array[], row: number, values: PropertyValue[]): GraphEdge {
    const graph = quads[3][row];
    return {
      source: this.nameOf(quads[0][row]),
      target: this.nameOf(quads[2][row]),
      type: this.commonName(quads[1][row]),
      graph: this.withGraphs && graph ? this.commonName(graph) : undefined,
      values,
    };
  }

  /** For each row, what its subject has in its graph. */
  private literalsOf(owners: Uint32Array, homes: Uint32Array): PropertyValue[][] {
    const places = new TupleIndex(2);
    const numbers = places.addAll([owners, homes], owners.length);
    const found = Array.from({ length: places.size }, (): PropertyValue[] => []);
    const distinct = TupleIndex.of(owners).column();
    for (const { size, subjects, predicates, objects, graphs } of this.quads(true, distinct)) {
      const own = places.findAll([subjects, graphs], size);
      for (let row = 0; row < size; row++) {
        if (own[row] !== ABSENT && isLiteralKind(this.snapshot.dictionary.kind(objects[row])))
          found[own[row]].push(this.valueOf(predicates[row], objects[row]));
      }
    }
    return Array.from(numbers, (number) => found[number]);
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
    for (const reifier of this.annotations.reifiers.column()) isNode[reifier] = 0;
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
        else node.values.push(this.valueOf(predicates[row], object));
      }
      return node;
    });
  }

  private valueOf(predicate: number, literal: number): PropertyValue {
    const { lexical, language, datatype, direction } = literalParts(
      this.snapshot.dictionary.term(literal),
    );
    const tag = direction ? `${language}--${direction}` : language;
    return { predicate, lexical, language: tag, datatype };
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
