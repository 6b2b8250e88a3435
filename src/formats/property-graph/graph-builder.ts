/** From nodes and edges to quads. */
import { QuadcubeError, syntaxError } from '../../runtime/errors.js';
import { blankNode, iri, isAbsoluteIri, type Term } from '../../rdf/term.js';
import { RDF, rdf, RDFS } from '../../rdf/vocabulary.js';
import { checkBudget } from '../../runtime/budget.js';
import { IdList } from '../../runtime/memory/buffers.js';
import { Dictionary } from '../../store/dictionary/dictionary.js';
import { excerpt } from '../read/document-terms.js';
import type { QuadSink, ReadOptions } from '../read/read-options.js';
import type { Key } from './keys.js';
import { Names } from './names.js';

const [TYPE, SUBJECT, PREDICATE, OBJECT, STATEMENT, RESOURCE] = [
  rdf.type,
  rdf.subject,
  `${RDF}predicate`,
  rdf.object,
  `${RDF}Statement`,
  `${RDFS}Resource`,
].map(iri);

/** What is known of a node: it was declared, and a quad has it. */
const [DECLARED, USED] = [1, 2];

export interface NodeId {
  id: string;
  space?: string;
}

/** A node or an edge as it is read. */
export class Element {
  /** Of a node its labels, and of an edge its type. */
  readonly labels: string[] = [];
  readonly properties: [predicate: Term, value: Term][] = [];
  graph = '';

  constructor(readonly line: number) {}

  label(name: string): void {
    if (name.trim() !== '') this.labels.push(name.trim());
  }

  add(key: Key, text: string): void {
    const value = key.literal(text);
    if (value) this.properties.push([key.predicate, value]);
  }
}

/** One property graph, which may come in several documents and have edges before their nodes. */
export class GraphBuilder {
  readonly names: Names;
  /** The last is being read. */
  readonly documents: string[];
  /** Numbers the nodes from 1. For each, the lists have its state and where it first occurs. */
  private readonly nodes = new Dictionary();
  private readonly states = new IdList();
  private readonly firstDocuments = new IdList();
  private readonly firstLines = new IdList();
  private statements = 0;

  constructor(
    private readonly options: ReadOptions,
    private readonly sink: QuadSink,
  ) {
    this.names = new Names(options.base, `${options.labelPrefix}n`);
    this.documents = [options.name];
  }

  node(id: NodeId, { labels, properties, line }: Element): void {
    const [node, index] = this.find(id, line);
    // A node may be declared twice only by a full IRI, which means one thing wherever it stands. A
    // repeated short id is more likely a mistake.
    if (this.states.ids[index] & DECLARED && !isAbsoluteIri(id.id))
      throw new QuadcubeError('syntax', `there is already a node "${excerpt(id.id)}"`);
    this.states.ids[index] |= DECLARED | (labels.length + properties.length > 0 ? USED : 0);
    const { graph } = this.options;
    for (const label of new Set(labels))
      this.sink.quad(node, TYPE, this.names.resource(label), graph);
    for (const [predicate, value] of properties) this.sink.quad(node, predicate, value, graph);
  }

  edge(from: NodeId, to: NodeId, edge: Element): void {
    const { names, sink } = this;
    const [source, target] = [from, to].map((id) => {
      const [node, index] = this.find(id, edge.line);
      this.states.ids[index] |= USED;
      return node;
    });
    const predicate = edge.labels.length > 0 ? names.iri(edge.labels[0]) : names.plainEdge;
    const graph = edge.graph ? names.resource(edge.graph) : this.options.graph;
    sink.quad(source, predicate, target, graph);
    if (edge.properties.length === 0) return;

    const statement = blankNode(`${this.options.labelPrefix}e${++this.statements}`);
    sink.quad(statement, TYPE, STATEMENT, graph);
    sink.quad(statement, SUBJECT, source, graph);
    sink.quad(statement, PREDICATE, predicate, graph);
    sink.quad(statement, OBJECT, target, graph);
    for (const [property, value] of edge.properties) sink.quad(statement, property, value, graph);
  }

  /** Refuses an edge to a missing node, adding `advice`. A node that no quad has yet becomes an rdfs:Resource. */
  finish(advice = ''): void {
    for (const [index, state] of this.states.view().entries()) {
      if ((index & 0xfff) === 0) checkBudget();
      if (state === (DECLARED | USED)) continue;
      const node = this.nodes.term(index + 1);
      if (state === DECLARED) {
        this.sink.quad(node, TYPE, RESOURCE, this.options.graph);
        continue;
      }
      const name = this.names.nameOf(node);
      throw syntaxError(
        `the edge names the node "${excerpt(name)}", which is missing${advice}`,
        this.documents[this.firstDocuments.ids[index]],
        { line: this.firstLines.ids[index] },
      );
    }
  }

  private find({ id, space }: NodeId, line: number): [node: Term, index: number] {
    const node = this.names.resource(id, space);
    const index = this.nodes.intern(node) - 1;
    if (index === this.states.length) {
      this.states.push(0);
      this.firstDocuments.push(this.documents.length - 1);
      this.firstLines.push(line);
    }
    return [node, index];
  }
}
